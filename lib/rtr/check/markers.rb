# frozen_string_literal: true

module RTR
  module Check
    # `RTR.assert` and `RTR.assume` when they are really run.
    module Markers
      class << self
        def assert(fact)
          raise ArgumentError, "RTR.assert needs a block" unless fact
          return unless Replay::Session.current || RTR.configuration.checks != :none

          report("assertion", fact) unless holds?(fact)
          nil
        end

        def assume(fact)
          raise ArgumentError, "RTR.assume needs a block" unless fact

          session = Replay::Session.current
          return unless session || RTR.configuration.checks == :all
          return if holds?(fact)

          session ? session.abandon : report("assumption", fact)
          nil
        end

        private

        def holds?(fact)
          Check.evaluating(nil) { fact.call }
        rescue StandardError
          false
        end

        def report(noun, fact)
          place = fact.source_location&.first(2)&.join(":")
          Check.report(Breach.new(:callee, "the #{noun} is false"), place)
        end
      end
    end
  end
end
