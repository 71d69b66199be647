# frozen_string_literal: true

require_relative "body"
require_relative "trial"

module RTR
  module RSpec
    # One `property` in an example group. It is verified when its example runs.
    class Property
      # How the verifier speaks of a trial that does not pass.
      FALSE_RESULT = /is false \(property\.rb, line \d+\)|`trial\.passes\?.*` is false/
      private_constant :FALSE_RESULT

      # `place` is the Thread::Backtrace::Location of the declaration.
      def initialize(body, parameters, options, place)
        @body = body
        @parameters = parameters
        @options = options
        @place = place
      end

      # Returns if the property is proved. Otherwise it fails or skips the example, as RSpec's own methods do.
      def check(instance, example)
        instance.skip("properties are not verified while verification is off") unless RTR.configuration.verifying?
        result = failing_at_once { verify(example.full_description, Trial.new(instance, example, @body)) }
        return if result.proved?

        standard = CLI::Standard.new(RTR.configuration.accepted, strict: false)
        description = standard.describe(result).sub(FALSE_RESULT, "fails")
        instance.skip(description) unless standard.fails?(result)
        result.counterexample&.confirmed ? replay(instance, result.counterexample) : unmet(description)
      end

      private

      # The subject lasts no longer than this, so that `RTR.verify` in another example does not meet it.
      def verify(label, trial)
        owner = Class.new
        run = proc { |*arguments, **keywords| trial.passes?(arguments, keywords) }
        Declaration.new(owner, @place).property(label, @parameters, @options, run)
        Batch.verify(Ledger.find(owner).subject(:property))
      ensure
        Ledger.find(owner)&.supersede
      end

      # The failure is then RSpec's own, with its message, its diff and its line.
      def replay(instance, counterexample)
        arguments, keywords = @body.split(TOPLEVEL_BINDING.dup.eval(counterexample.ruby))
        heading = "for #{@body.describe(arguments, keywords)}"
        begin
          holds = failing_at_once { @body.holds_on?(instance, arguments, keywords) }
        rescue ::RSpec::Expectations::ExpectationNotMetError => e
          raise e, "#{heading}\n\n#{e.message.delete_prefix("\n")}", cause: nil
        rescue StandardError => e
          unmet("#{heading}\n\nraised #{e.class}: #{e.message}", e.backtrace)
        end
        unmet("#{heading}\n\n#{holds ? "it failed after the group's hooks were run again" : "the block gave false"}")
      end

      def unmet(message, backtrace = ["#{@place.path}:#{@place.lineno}"])
        raise ::RSpec::Expectations::ExpectationNotMetError, message, backtrace, cause: nil
      end

      # Under `aggregate_failures`, an expectation that is not met would only be noted.
      def failing_at_once(&) = ::RSpec::Support.with_failure_notifier(::RSpec::Support::DEFAULT_FAILURE_NOTIFIER, &)
    end
  end
end
