# frozen_string_literal: true

module Plain
  class SinglyLinked
    class Node
      attr_accessor :value, :next

      def initialize(value, rest)
        @value = value
        @next = rest
      end
    end

    attr_reader :size

    def initialize
      @head = nil
      @size = 0
    end

    def prepend(value)
      @head = Node.new(value, @head)
      @size += 1
      self
    end

    def append(value)
      return prepend(value) if @head.nil?

      last = @head
      last = last.next while last.next
      last.next = Node.new(value, nil)
      @size += 1
      self
    end

    def shift
      raise IndexError, "the list is empty" if @size == 0

      value = @head.value
      @head = @head.next
      @size -= 1
      value
    end

    def at(index)
      raise IndexError, "no such position" if index < 0 || index >= @size

      node = @head
      index.times { node = node.next }
      node.value
    end

    def reverse!
      done = nil
      while (node = @head)
        @head = node.next
        node.next = done
        done = node
      end
      @head = done
      self
    end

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
