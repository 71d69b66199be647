# frozen_string_literal: true

module RTR
  class World
    # The current values that a verification relied on: variables, and the contents of mutable objects.
    #
    # Nothing tells of a change to one, so they are looked at again.
    class Settings
      VARIABLES = %w[global variable_holder thread field captured longest_skip].freeze
      # After n calls, the next look comes n / BACKOFF calls later, or MOST_CALLS_FOR_EACH for each setting if sooner.
      BACKOFF = 16
      MOST_CALLS_FOR_EACH = 256
      private_constant :VARIABLES, :BACKOFF, :MOST_CALLS_FOR_EACH

      def initialize
        @digests = {}
        @calls = @next_look = 0
        @changed = nil
      end

      def record(question, arguments, answer)
        @digests[[question, arguments]] ||= answer.hash if variable?(question, arguments.first)
      end

      def any? = !@digests.empty?
      def changed? = !(@changed ||= first_changed).nil?

      # For each call. No check is removed on the strength of a setting, so it may be late to notice.
      def steady?
        return !@changed if (@calls += 1) < @next_look

        @next_look = @calls + [@calls / BACKOFF, @digests.size * MOST_CALLS_FOR_EACH].min
        !changed?
      end

      # Says which one has changed.
      def description
        question, (argument,) = @changed
        question == :lookup ? "#{argument[:name]} has a new value" : "an object that it read has changed"
      end

      private

      def variable?(question, argument)
        return VARIABLES.include?(argument[:kind]) if question == :lookup

        question == :contents && !VM::Reflect.frozen?(VM::Ids.fetch(argument))
      end

      def first_changed
        world = World.new(nil)
        @digests.each_key.find do |asked|
          world.answer(*asked).hash != @digests[asked]
        rescue VM::Ids::Gone
          true
        end
      end
    end
  end
end
