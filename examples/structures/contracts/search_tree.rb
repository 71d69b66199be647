# frozen_string_literal: true

require "rtr"
require "set"

module Contracts
  # A binary search tree of any size, seen as the Set of its keys.
  module SearchTree
    extend RTR::Annotate

    class Node
      extend RTR::Annotate

      var_type :@key, 'Integer'
      var_type :@left, 'Node or nil'
      var_type :@right, 'Node or nil'
      attr_accessor :key, :left, :right

      def initialize(key)
        @key = key
        @left = @right = nil
      end
    end

    predicate def self.keys(tree)
      return Set[] if tree.nil?

      RTR.owns(tree)
      below = keys(tree.left)
      above = keys(tree.right)
      below.all? { |key| key < tree.key } && above.all? { |key| key > tree.key } && (below | above | Set[tree.key])
    end

    type '((Node or nil) t { keys(t) }, Integer k) -> Node r { keys(r) == old(keys(t)) | Set[k] }'
    def self.add(tree, key)
      return Node.new(key) if tree.nil?

      if key < tree.key
        tree.left = add(tree.left, key)
      elsif key > tree.key
        tree.right = add(tree.right, key)
      end
      tree
    end

    type '((Node or nil) t { keys(t) }, Integer k) -> %bool r { r == keys(t).include?(k) }', pure: true
    def self.member?(tree, key)
      return false if tree.nil?
      return true if key == tree.key

      key < tree.key ? member?(tree.left, key) : member?(tree.right, key)
    end

    type '(Node t { keys(t) }) -> Integer r { keys(t).include?(r) && keys(t).all? { |key| r <= key } }', pure: true
    def self.min(tree) = tree.left ? min(tree.left) : tree.key

    type '(Node t { keys(t) && t.left }) -> Node r { keys(r) == old(keys(t)) }'
    def self.rotate_right(tree)
      top = tree.left
      tree.left = top.right
      top.right = tree
      top
    end
  end
end
