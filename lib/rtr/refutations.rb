# frozen_string_literal: true

module RTR
  # Carries out `on_refuted`.
  module Refutations
    def self.report(results)
      refuted = results.select(&:refuted?)
      return if refuted.empty?

      case (reaction = RTR.configuration.on_refuted)
      when :raise then raise VerificationError.new(results: refuted)
      when :warn then refuted.each { |result| Warning.warn("rtr: #{result}\n") }
      else refuted.each { |result| reaction.call(result) }
      end
    end
  end
end
