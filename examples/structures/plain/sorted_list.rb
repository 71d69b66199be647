# frozen_string_literal: true

module Plain
  class SortedList
    class Node
      attr_accessor :value, :next

      def initialize(value, rest)
        @value = value
        @next = rest
      end
    end

    def initialize = @head = nil

    def add(value)
      if @head.nil? || value < @head.value
        @head = Node.new(value, @head)
      else
        before = @head
        before = before.next while before.next && before.next.value <= value
        before.next = Node.new(value, before.next)
      end
      self
    end

    def include?(value)
      node = @head
      node = node.next while node && node.value < value
      !node.nil? && node.value == value
    end

    def min
      raise IndexError, "the list is empty" if @head.nil?

      @head.value
    end

    def shift = min.tap { @head = @head.next }

    def to_a
      values = []
      node = @head
      while node
        values << node.value
        node = node.next
      end
      values
    end
  end
end
