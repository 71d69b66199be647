# frozen_string_literal: true

module RTR
  # Carries out `on_refuted`.
  module Refutations
    def self.report(results)
      refuted = results.select { |result| result.refuted? && !RTR.configuration.accepted.excuses?(result) }
      return if refuted.empty?

      case (reaction = RTR.configuration.on_refuted)
      when :raise then raise VerificationError.new(results: refuted)
      when :warn then refuted.each { |result| RTR.configuration.warn("rtr: #{result}") }
      else refuted.each { |result| reaction.call(result) }
      end
    end
  end
end
