# frozen_string_literal: true

require "rtr"

module Contracts
  # The highest priority leaves first. It is seen as the Array of its priorities, in the order in which they will leave.
  class PriorityQueue
    extend RTR::Annotate

    class Entry
      extend RTR::Annotate

      var_type :@priority, 'Integer'
      var_type :@next, 'Entry or nil'
      attr_accessor :priority, :next

      def initialize(priority, rest)
        @priority = priority
        @next = rest
      end
    end

    var_type :@front, 'Entry or nil'

    predicate def line(entry)
      return [] if entry.nil?

      RTR.owns(entry)
      rest = line(entry.next)
      (rest.empty? || entry.priority >= rest.first) && ([entry.priority] + rest)
    end

    predicate def waiting = RTR.owns(self) && line(@front)

    invariant 'waiting'

    def initialize = @front = nil

    # Where a newcomer belongs: behind all that are at least as urgent.
    def placed(others, priority)
      return [priority] + others if others.empty? || priority > others.first

      [others.first] + placed(others.drop(1), priority)
    end

    type '(Integer p) -> self { waiting == placed(old(waiting), p) }'
    def push(priority)
      @front = with(@front, priority)
      self
    end

    type '() -> (Integer or nil) r { r == waiting.first }', pure: true
    def peek = @front&.priority

    type '() -> (Integer or nil) r { r == old(waiting).first && waiting == old(waiting).drop(1) }'
    def pop
      entry = @front
      @front = entry&.next
      entry&.priority
    end

    private

    type '((Entry or nil) e { line(e) }, Integer p) -> Entry r { line(r) == placed(old(line(e)), p) }'
    def with(entry, priority)
      return Entry.new(priority, entry) if entry.nil? || priority > entry.priority

      entry.next = with(entry.next, priority)
      entry
    end
  end
end
