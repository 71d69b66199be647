# frozen_string_literal: true

module Plain
  class DoublyLinked
    class Node
      attr_accessor :value, :prev, :next

      def initialize(value, before, after)
        @value = value
        @prev = before
        @next = after
      end
    end

    attr_reader :size

    def initialize
      @first = @last = nil
      @size = 0
    end

    def push(value) = link(Node.new(value, @last, nil))

    def unshift(value) = link(Node.new(value, nil, @first))

    def pop
      raise IndexError, "the list is empty" if @size == 0

      unlink(@last)
    end

    def shift
      raise IndexError, "the list is empty" if @size == 0

      unlink(@first)
    end

    def forwards = walk(@first, &:next)

    def backwards = walk(@last, &:prev)

    private

    def link(node)
      node.prev ? node.prev.next = node : @first = node
      node.next ? node.next.prev = node : @last = node
      @size += 1
      self
    end

    def unlink(node)
      node.prev ? node.prev.next = node.next : @first = node.next
      node.next ? node.next.prev = node.prev : @last = node.prev
      @size -= 1
      node.value
    end

    def walk(node)
      values = []
      while node
        values << node.value
        node = yield node
      end
      values
    end
  end
end
