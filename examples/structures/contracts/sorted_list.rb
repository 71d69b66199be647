# frozen_string_literal: true

require "rtr"
require "set"

module Contracts
  # A rising list without repeats, seen as a Set.
  class SortedList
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

    predicate def rising(node)
      return Set[] if node.nil?

      RTR.owns(node)
      rest = rising(node.next)
      rest.all? { |value| node.value < value } && (rest | Set[node.value])
    end

    predicate def values = RTR.owns(self) && rising(@head)

    invariant 'values'

    def initialize = @head = nil

    type '(Integer x) -> self { values == old(values) | Set[x] }'
    def add(value)
      @head = with(@head, value)
      self
    end

    type '(Integer x) -> %bool r { r == values.include?(x) }', pure: true
    def include?(value)
      node = @head
      while node && node.value < value
        RTR.invariant { rising(node).include?(value) == rising(@head).include?(value) }
        node = node.next
      end
      !node.nil? && node.value == value
    end

    type '() -> (Integer or nil) r { r.nil? ? values.empty? : values.all? { |value| r <= value } }', pure: true
    def min = @head&.value

    private

    type '((Node or nil) n { rising(n) }, Integer x) -> Node r { rising(r) == old(rising(n)) | Set[x] }'
    def with(node, value)
      return Node.new(value, node) if node.nil? || value < node.value

      node.next = with(node.next, value) if value > node.value
      node
    end
  end
end
