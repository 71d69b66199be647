require "rtr"

# A predicate depends on what it reads through a copy.
class Node
  extend RTR::Annotate
  var_type :@value, 'Integer'
  var_type :@next, 'Node or nil'
  attr_accessor :value, :next

  def initialize(v, n = nil) = (@value = v; @next = n)
end

class Copied
  extend RTR::Annotate
  predicate def total(n) = n.nil? ? 0 : RTR.owns(n) && n.dup.value + total(n.next)

  # fails: Copied#bump  by: Copied.new.bump(Node.new(1))
  type '(Node a { total(a) }) -> %any r { total(a) == old(total(a)) }'
  def bump(a) = a.value += 1
end
