require "rtr"

# A callee's signature says nothing of what it freezes, or leaves behind when it raises.
class Node
  extend RTR::Annotate
  var_type :@value, 'Integer'
  var_type :@next, 'Node or nil'
  attr_accessor :value, :next

  def initialize(v, n = nil) = (@value = v; @next = n)
end

class Sealer
  extend RTR::Annotate
  predicate def list(n) = n.nil? ? [] : RTR.owns(n) && [n.value] + list(n.next)

  # holds: Sealer#seal
  type '(Node a { list(a) }) -> %any r { list(a) }'
  def seal(a)
    a.value = 1
    a.freeze
  end

  # fails: Sealer#reopen  by: Sealer.new.reopen(Node.new(0))
  type '(Node a { list(a) }) -> %any'
  def reopen(a)
    seal(a)
    a.value = 2
  end

  # holds: Sealer#spoil
  type '(Node a { list(a) }) -> %any r { list(a) }'
  def spoil(a)
    a.value = nil
    raise "no"
  end

  # fails: Sealer#recover  by: Sealer.new.recover(Node.new(0))
  type '(Node a { list(a) }) -> Integer'
  def recover(a)
    begin
      spoil(a)
    rescue RuntimeError
    end
    a.value
  end
end
