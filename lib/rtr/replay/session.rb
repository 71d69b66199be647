# frozen_string_literal: true

module RTR
  class Replay
    # Tells the guards on this thread that they are in a replay: they verify nothing and call no handler.
    class Session
      def self.current = Thread.current.thread_variable_get(:rtr_replay)

      def self.open
        outer = current
        yield Thread.current.thread_variable_set(:rtr_replay, new)
      ensure
        Thread.current.thread_variable_set(:rtr_replay, outer)
      end

      def initialize
        @building = false
      end

      # While the inputs are being made, nothing is checked.
      def building? = @building

      def building
        @building = true
        run { return yield }
      ensure
        @building = false
      end

      # Gives what the block gives, or what `violated` was told. A `throw` is used since the method may rescue anything.
      def run(&) = catch(self, &)

      def violated(description) = throw(self, (description unless building?))

      # The input has turned out not to be one that the method must handle.
      def abandon = throw(self, nil)
    end
  end
end
