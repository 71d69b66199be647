# frozen_string_literal: true

module Plain
  class SearchTree
    class Node
      attr_accessor :key, :left, :right

      def initialize(key)
        @key = key
        @left = @right = nil
      end
    end

    def initialize = @root = nil

    def add(key)
      @root = with(@root, key)
      self
    end

    def delete(key)
      @root = without(@root, key)
      self
    end

    def include?(key)
      node = @root
      node = key < node.key ? node.left : node.right while node && node.key != key
      !node.nil?
    end

    def min
      raise IndexError, "the tree is empty" if @root.nil?

      leftmost(@root).key
    end

    def to_a = keys(@root)

    private

    def with(node, key)
      return Node.new(key) if node.nil?

      if key < node.key
        node.left = with(node.left, key)
      elsif key > node.key
        node.right = with(node.right, key)
      end
      node
    end

    def without(node, key)
      return if node.nil?
      return without_root(node) if key == node.key

      key < node.key ? node.left = without(node.left, key) : node.right = without(node.right, key)
      node
    end

    # Every key on the left is below every key on the right.
    def without_root(node)
      return node.left if node.right.nil?

      leftmost(node.right).left = node.left
      node.right
    end

    def leftmost(node)
      node = node.left while node.left
      node
    end

    def keys(node) = node ? keys(node.left) + [node.key] + keys(node.right) : []
  end
end
