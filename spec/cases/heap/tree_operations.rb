require "rtr"
require "set"

# Trees seen as Sets, as Arrays and by their sizes, and a heap-ordered tree.
class Fork
  extend RTR::Annotate

  var_type :@key, 'Integer'
  var_type :@left, 'Fork or nil'
  var_type :@right, 'Fork or nil'
  attr_accessor :key, :left, :right

  def initialize(key, left = nil, right = nil)
    @key = key
    @left = left
    @right = right
  end
end

RTR.type_alias '%forks', 'Fork or nil'

module Forest
  extend RTR::Annotate

  predicate def self.keys(t)
    return Set[] if t.nil?

    RTR.owns(t)
    below = keys(t.left)
    above = keys(t.right)
    below.all? { |k| k < t.key } && above.all? { |k| k > t.key } && below | above | Set[t.key]
  end

  predicate def self.walk(t) = t.nil? ? [] : RTR.owns(t) && walk(t.left) + [t.key] + walk(t.right)
  predicate def self.nodes(t) = t.nil? ? 0 : RTR.owns(t) && nodes(t.left) + 1 + nodes(t.right)

  predicate def self.heap(t)
    return Set[] if t.nil?

    RTR.owns(t)
    rest = heap(t.left) | heap(t.right)
    rest.all? { |k| t.key <= k } && rest | Set[t.key]
  end

  predicate def self.heaps(a, b) = heap(a) | heap(b)

  # holds: Forest.count
  type '(%forks t { keys(t) }) -> Integer r { r == keys(t).size }', pure: true
  def self.count(tree) = tree ? count(tree.left) + 1 + count(tree.right) : 0

  # holds: Forest.height
  type '(%forks t { nodes(t) }) -> Integer r { 0 <= r <= nodes(t) }', pure: true
  def self.height(tree) = tree ? 1 + [height(tree.left), height(tree.right)].max : 0

  # holds: Forest.mirror
  type '(%forks t { walk(t) }) -> %forks r { walk(r) == old(walk(t)).reverse }'
  def self.mirror(tree)
    return if tree.nil?

    left = mirror(tree.left)
    tree.left = mirror(tree.right)
    tree.right = left
    tree
  end

  # holds: Forest.least
  type '(Fork t { keys(t) }) -> Integer r { keys(t).include?(r) && keys(t).all? { |k| r <= k } }', pure: true
  def self.least(tree) = tree.left ? least(tree.left) : tree.key

  # holds: Forest.drop_least
  type '(Fork t { keys(t) }) -> %forks r { keys(r) == old(keys(t) - Set[least(t)]) }'
  def self.drop_least(tree)
    return tree.right if tree.left.nil?

    tree.left = drop_least(tree.left)
    tree
  end

  # holds: Forest.delete
  type '(%forks t { keys(t) }, Integer k) -> %forks r { keys(r) == old(keys(t)) - Set[k] }'
  def self.delete(tree, key)
    return if tree.nil?

    if key < tree.key
      tree.left = delete(tree.left, key)
    elsif key > tree.key
      tree.right = delete(tree.right, key)
    elsif tree.left.nil? || tree.right.nil?
      return tree.left || tree.right
    else
      tree.key = least(tree.right)
      tree.right = delete(tree.right, tree.key)
    end
    tree
  end

  # holds: Forest.meld
  type '(%forks a, %forks b { heaps(a, b) }) -> %forks r { heap(r) == old(heaps(a, b)) }'
  def self.meld(a, b)
    return a || b if a.nil? || b.nil?

    a, b = b, a if b.key < a.key
    merged = meld(a.right, b)
    a.right = a.left
    a.left = merged
    a
  end

  # holds: Forest.member?
  type '(%forks t { keys(t) }, Integer k) -> %bool r { r == keys(t).include?(k) }', pure: true
  def self.member?(tree, key)
    return false if tree.nil?

    key == tree.key || member?(key < tree.key ? tree.left : tree.right, key)
  end
end
