require "rtr"

# A predicate depends on what its callees' contracts read.

class Lim
  extend RTR::Annotate
  var_type :@cap, 'Integer'
  var_type :@next, 'Lim or nil'
  attr_accessor :cap, :next

  def initialize(cap) = (@cap = cap; @next = nil)

  # holds: Lim#take
  type '(Integer x { x <= @cap }) -> Integer'
  def take(x) = x
end

class Chain
  extend RTR::Annotate
  predicate def roomy(n) = n.nil? ? 0 : RTR.owns(n) && n.take(1) + roomy(n.next)

  # fails: Chain#close  by: Chain.new.close(Lim.new(1))
  type '(Lim a { roomy(a) }) -> %any r { roomy(a) }'
  def close(a) = a.cap = 0
end
