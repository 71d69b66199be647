# frozen_string_literal: true

module RTR
  class Replay
    # Tells the guards in a sandbox that calls are on trial: they verify nothing and call no handler.
    class Session
      # Unwinds a thread or a Fiber from which no `throw` reaches the run.
      Ended = Class.new(Exception) # rubocop:disable Lint/InheritException
      private_constant :Ended

      class << self
        attr_reader :current

        # Only in a sandbox. The calls that the program has listed as inert are skipped, unless `every_call`.
        def open(every_call: false)
          outer = current
          Raises.watch
          InertCalls.skip unless every_call
          yield @current = new
        ensure
          @current = outer
        end
      end

      def initialize
        @building = false
        @ending = nil
      end

      # While the inputs are being made, nothing is checked.
      def building? = @building

      # Gives what the block gives, or nil if it was abandoned.
      def building(&)
        value = within(true, &)
        value unless Interruption === value
      end

      # Gives what the block gives, or how it was ended: by a Violation, nil, or an Interruption.
      def run(&) = within(false, &)

      def violated(violation) = finish((violation unless building?))

      # The input has turned out not to be one that the method must handle.
      def abandon = finish(nil)

      # The run was about to do what the sandbox would stop it for.
      def interrupt(reason) = finish(Interruption.new(reason))

      private

      def within(building, &)
        outer = [@building, @ending]
        @building = building
        @ending = nil
        value = catch(self, &)
        @ending ? @ending.first : value
      rescue Exception # rubocop:disable Lint/RescueException
        @ending ? @ending.first : raise
      ensure
        @building, @ending = outer
      end

      # A `throw` is used since the method may rescue anything.
      def finish(ending)
        @ending ||= [ending]
        throw self
      rescue UncaughtThrowError
        raise Ended
      end
    end

    # Why a run says nothing either way.
    Interruption = Struct.new(:reason)
  end
end
