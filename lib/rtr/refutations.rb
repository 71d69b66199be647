# frozen_string_literal: true

module RTR
  # Carries out `on_refuted`.
  module Refutations
    class << self
      # For a verification that the program asked for.
      def report(results) = react(results, :raise)

      # The call that is under way may well be a good one.
      def report_at_call(result) = react([result], :warn)

      private

      def react(results, default)
        refuted = results.select { |result| result.refuted? && !RTR.configuration.accepted.excuses?(result) }
        refuted.reject! { |result| Ignores.new.of(result) }
        return if refuted.empty?

        reaction = RTR.configuration.on_refuted
        case reaction == :report ? default : reaction
        when :raise then raise VerificationError.new(results: refuted)
        when :warn then refuted.each { |result| RTR.configuration.warn("rtr: #{result}") }
        else refuted.each { |result| reaction.call(result) }
        end
      end
    end
  end
end
