# frozen_string_literal: true

module Plain
  # The highest priority leaves first, and equals leave in the order in which they came.
  class PriorityQueue
    class Entry
      attr_accessor :item, :priority, :next

      def initialize(item, priority, rest)
        @item = item
        @priority = priority
        @next = rest
      end
    end

    attr_reader :size

    def initialize
      @front = nil
      @size = 0
    end

    def push(item, priority)
      raise ArgumentError, "a priority cannot be negative" if priority < 0

      if @front.nil? || priority > @front.priority
        @front = Entry.new(item, priority, @front)
      else
        before = @front
        before = before.next while before.next && before.next.priority >= priority
        before.next = Entry.new(item, priority, before.next)
      end
      @size += 1
      self
    end

    def peek = @front&.item

    def pop
      raise IndexError, "the queue is empty" if @size == 0

      item = @front.item
      @front = @front.next
      @size -= 1
      item
    end

    def empty? = @size == 0
  end
end
