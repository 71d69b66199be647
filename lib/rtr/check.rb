# frozen_string_literal: true

require_relative "check/show"
require_relative "check/breach"
require_relative "check/arguments"
require_relative "check/frame"
require_relative "check/undefined_names"
require_relative "check/refinement"
require_relative "check/types"
require_relative "check/named"
require_relative "check/callers"
require_relative "check/conditions"
require_relative "check/shortcut"
require_relative "check/handover"
require_relative "check/layer"
require_relative "check/checked_proc"
require_relative "check/signature"
require_relative "check/type_hints"
require_relative "check/compiler"
require_relative "check/state"
require_relative "check/invocation"
require_relative "check/inventory"
require_relative "check/ownership"
require_relative "check/markers"

module RTR
  # Checking annotations against real values, for guards and for replays.
  module Check
    # The claims about a method. A proof may show any of them without the others.
    CLAIMS = %i[result posts state raises calls].freeze

    @warned = {}

    class << self
      # Whether a check is running in this Fiber, so that the present call was made by a refinement or a condition.
      def nested? = !active.empty?

      def within?(terms) = active.include?(terms)

      def unless_nested(&) = !nested? && evaluating(nil, &)

      def evaluating(terms)
        stack = active << terms
        begin
          yield
        ensure
          stack.pop
        end
      end

      # Does what `on_violation` says. If it returns, the call goes on.
      def report(breach, subject)
        error = breach.to_error(subject)
        # To a refinement, a misused callee is one more error, which makes it false.
        raise error if nested?

        session = Replay::Session.current
        breach.blame == :input ? session&.abandon : session&.violated(Replay::Violation.of_breach(breach, subject))
        error.set_backtrace(caller.drop_while { |frame| frame.start_with?(__dir__) })
        react(error, RTR.configuration.on_violation)
      end

      # A program that goes on after a violation also goes on after a malformed annotation, and is told once.
      def report_malformed(error)
        raise error if nested? || Replay::Session.current
        raise error if RTR.configuration.on_violation == :raise && !Registry.lenient?(error.subject)

        warn_once("rtr: #{error.message} (the method runs unchecked)")
      end

      private

      def react(error, reaction)
        return warn_once("rtr: #{error.summary}") if reaction == :raise && Registry.lenient?(error.subject)
        raise error if reaction == :raise

        reaction == :warn ? RTR.configuration.warn("rtr: #{error.summary}") : reaction.call(error)
        Callers.distrust_all
      end

      def warn_once(message)
        RTR.configuration.warn(message) unless @warned[message]
        @warned[message] = true
        Callers.distrust_all
      end

      def active = Thread.current[:rtr_checks] ||= []
    end
  end
end
