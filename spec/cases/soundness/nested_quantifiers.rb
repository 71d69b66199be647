require "rtr"
require "set"

# An inner quantifier must not capture an outer one's variable.
class Node
  extend RTR::Annotate
  var_type :@value, 'Integer'
  var_type :@next, 'Node or nil'
  attr_accessor :value, :next

  def initialize(v, n = nil) = (@value = v; @next = n)
end

class Capture
  extend RTR::Annotate
  predicate def list(n) = n.nil? ? [] : RTR.owns(n) && [n.value] + list(n.next)

  # never proved: Capture#all_top  by: Capture.new.all_top((1..9).inject(nil) { |rest, v| Node.new(v, rest) })
  type '(Node a { list(a) }) -> %bool r { r }'
  def all_top(a)
    xs = list(a)
    tops = xs.map { |x| xs.all? { |y| y <= x } }
    xs.size < 9 || xs.all? { tops.all? { |top| top } }
  end
end
