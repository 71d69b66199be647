# frozen_string_literal: true

require "rtr"

module Contracts
  # Each node points back at the one before it, and `@last` is the last.
  class DoublyLinked
    extend RTR::Annotate

    class Node
      extend RTR::Annotate

      var_type :@value, 'Integer'
      var_type :@prev, 'Node or nil'
      var_type :@next, 'Node or nil'
      attr_accessor :value, :prev, :next

      def initialize(value, before, after)
        @value = value
        @prev = before
        @next = after
      end
    end

    var_type :@first, 'Node or nil'
    var_type :@last, 'Node or nil'

    predicate def run(node, before, last)
      return before.equal?(last) && [] if node.nil?

      RTR.owns(node) && node.prev.equal?(before) && ([node.value] + run(node.next, node, last))
    end

    predicate def items = RTR.owns(self) && run(@first, nil, @last)

    invariant 'items'

    type '() -> self { items.empty? }'
    def initialize = @first = @last = nil

    type '() -> %bool r { r == items.empty? }', pure: true
    def empty? = @first.nil?

    type '(Integer x) -> self { items == [x] + old(items) }'
    def unshift(value)
      node = Node.new(value, nil, @first)
      @first ? @first.prev = node : @last = node
      @first = node
      self
    end

    type '() -> (Integer or nil) r { r == old(items).first && items == old(items).drop(1) }'
    def shift
      node = @first
      return if node.nil?

      @first = node.next
      @first ? @first.prev = nil : @last = nil
      node.value
    end

    type '() -> self { items == old(items).take(1) + old(items).drop(2) }'
    def drop_second
      return self unless @first&.next

      third = @first.next.next
      @first.next = third
      third ? third.prev = @first : @last = @first
      self
    end
  end
end
