# frozen_string_literal: true

module RTR
  class Replay
    # What the predicates in a contract own on entry and on exit, in one real run.
    class Footprint
      # `building` is the receiver of an `initialize`.
      def initialize(snapshot, building)
        @snapshot = snapshot
        @building = building
        @on_entry = []
        @on_exit = []
      end

      def entering(&) = Check::Ownership.gather(@on_entry, &)
      def leaving(&) = Check::Ownership.gather(@on_exit, &)

      # Whether the contract has called a predicate.
      def exists? = !(@on_entry.empty? && @on_exit.empty?)

      def include?(object) = [@building, *@on_entry.flatten(1)].any? { |owned| VM::Reflect.same?(owned, object) }

      # The objects that are owned on exit, though they existed and were not owned on entry.
      def outside_objects = @on_exit.flatten(1).select { |object| @snapshot.include?(object) && !include?(object) }
    end
  end
end
