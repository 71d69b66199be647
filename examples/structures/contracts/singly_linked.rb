# frozen_string_literal: true

require "rtr"

module Contracts
  # A list of any length, seen as an Array.
  class SinglyLinked
    extend RTR::Annotate

    class Node
      extend RTR::Annotate

      var_type :@value, 'Integer'
      var_type :@next, 'Node or nil'
      attr_accessor :value, :next

      def initialize(value, rest)
        @value = value
        @next = rest
      end
    end

    var_type :@head, 'Node or nil'

    predicate def list(node) = node.nil? ? [] : RTR.owns(node) && ([node.value] + list(node.next))
    predicate def apart(left, right) = [list(left), list(right)]
    predicate def items = RTR.owns(self) && list(@head)

    invariant 'items'

    type '() -> self { items.empty? }'
    def initialize = @head = nil

    type '(Integer x) -> self { items == old(items) + [x] }'
    def append(value)
      @head = ending_in(@head, value)
      self
    end

    type '() -> Integer r { r == items.size }', pure: true
    def size
      count = 0
      node = @head
      while node
        RTR.invariant { count + list(node).size == list(@head).size }
        count += 1
        node = node.next
      end
      count
    end

    type '() -> self { items == old(items).reverse }'
    def reverse!
      @head = reversed(@head)
      self
    end

    private

    type '((Node or nil) n { list(n) }, Integer x) -> Node r { list(r) == old(list(n)) + [x] }'
    def ending_in(node, value)
      return Node.new(value, nil) if node.nil?

      node.next = ending_in(node.next, value)
      node
    end

    type '((Node or nil) n { list(n) }) -> (Node or nil) r { list(r) == old(list(n)).reverse }'
    def reversed(first)
      done = nil
      rest = first
      while rest
        RTR.invariant { apart(done, rest) && list(done).reverse + list(rest) == old(list(first)) }
        following = rest.next
        rest.next = done
        done = rest
        rest = following
      end
      done
    end
  end
end
