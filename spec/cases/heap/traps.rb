require "rtr"
require "set"

# False claims that a careless frame rule, fold or lemma would prove. Several go wrong only far down a structure.
class Knot
  extend RTR::Annotate

  var_type :@value, 'Integer'
  var_type :@next, 'Knot or nil'
  attr_accessor :value, :next

  def initialize(value, rest = nil)
    @value = value
    @next = rest
  end
end

RTR.type_alias '%knots', 'Knot or nil'

module Rope
  extend RTR::Annotate

  predicate def self.list(n) = n.nil? ? [] : RTR.owns(n) && [n.value] + list(n.next)
  predicate def self.apart(a, b) = [list(a), list(b)]
  predicate def self.members(n) = n.nil? ? Set[] : RTR.owns(n) && members(n.next) | Set[n.value]
  predicate def self.below(n, limit) = n.nil? || (RTR.owns(n) && n.value < limit.value && below(n.next, limit))
  predicate def self.endless(n) = RTR.owns(n) && endless(n.next)

  def self.drain(xs) = xs.empty? ? 0 : xs.shift.then { drain(xs) }
  def self.itself_or(xs, n) = n <= 0 ? xs : itself_or(xs, n - 1)
  def self.marked(xs, mark) = xs.empty? ? mark.value : marked(xs.drop(1), mark)
  def self.ends(xs) = xs.size <= 7 ? 0 : 1 + ends(xs.drop(1))

  # fails: Rope.close  by: Rope.close(Knot.new(1))
  type '(Knot h { list(h) }) -> nil { list(h) }', bound: 1
  def self.close(head)
    head.next = head if head.next.nil?
    nil
  end

  # fails: Rope.share  by: Rope.share(Knot.new(1), Knot.new(2, Knot.new(3)))
  type '(Knot a, Knot b { apart(a, b) }) -> nil { apart(a, b) }', bound: 2
  def self.share(a, b)
    a.next = b.next
    nil
  end

  # `b` may be any node of `a`.
  # not yet refuted: Rope.overlap
  type '(Knot a { list(a).size > 8 }, Knot b { list(b) }) -> nil { list(a) == old(list(a)) }', bound: 1
  def self.overlap(a, b)
    b.value += 1 unless b.equal?(a) || b.equal?(a.next)
    nil
  end

  # holds: Rope.bump
  type '(%knots h { list(h) }) -> nil { list(h).size == old(list(h).size) }'
  def self.bump(head)
    return if head.nil?

    head.value += 1
    bump(head.next)
  end

  # not yet refuted: Rope.overlap_in_callee
  type '(Knot a { list(a).size > 8 }, Knot b { list(b).size == 1 }) -> nil { list(a) == old(list(a)) }', bound: 1
  def self.overlap_in_callee(_a, b) = bump(b)

  # not yet refuted: Rope.stale_field
  type '(Knot a { list(a).size > 8 }, Knot b { list(b).size == 1 }) -> Integer r { r == 0 }', bound: 1
  def self.stale_field(a, b)
    before = b.value
    bump(a)
    b.value - before
  end

  # fails: Rope.lend  by: Rope.lend(Knot.new(1), Knot.new(2))
  type '(Knot a { list(a) }, Knot b { b.next.nil? }) -> nil', bound: 1
  def self.lend(_a, b) = bump(b)

  # fails: Rope.adopt  by: Rope.adopt(Knot.new(1), Knot.new(2))
  type '(Knot a { list(a) }, Knot b { b.next.nil? && !a.equal?(b) }) -> Knot r { list(r) }', bound: 1
  def self.adopt(_a, b) = b

  # The predicate reads an object that it does not own.
  # not yet refuted: Rope.lower
  type '(Knot a { list(a).size > 8 }, Knot b { apart(a, b) && below(a, b) }) -> nil { below(a, b) }', bound: 1
  def self.lower(_a, limit)
    limit.value -= 1
    nil
  end

  # fails: Rope.count_members
  type '(%knots h { list(h) }) -> Integer r { r == members(h).size }', pure: true, bound: 1
  def self.count_members(head) = head ? 1 + count_members(head.next) : 0

  # not yet refuted: Rope.same_order
  type '(Knot h { list(h).size > 8 }) -> nil { members(h).to_a.first == h.value }', pure: true, bound: 1
  def self.same_order(_head) = nil

  # not yet refuted: Rope.short
  type '(%knots h { list(h) }) -> nil { list(h).size < 9 }', pure: true, bound: 1
  def self.short(_head) = nil

  # not yet refuted: Rope.unequal
  type '(Knot a, Knot b { apart(a, b) && list(a).size > 8 }) -> nil { list(a) != list(b) }', pure: true, bound: 1
  def self.unequal(_a, _b) = nil

  # not yet refuted: Rope.finite
  type '(Knot h { list(h).size > 8 }) -> nil { endless(h) }', pure: true, bound: 1
  def self.finite(_head) = nil

  # The loop goes on past what its invariant owns.
  # not yet refuted: Rope.overrun
  type '(Knot a { list(a).size > 8 }, Knot b { apart(a, b) }) -> nil { list(b) == old(list(b)) }', bound: 1
  def self.overrun(a, b)
    node = a
    while node
      RTR.invariant { list(node) }
      (node.next || b).value += 1
      node = node.next
    end
  end

  # holds: Rope.spin
  type '(Knot h { list(h) }, Integer n) -> %bool r { r && list(h).size < 9 }', pure: true, bound: 1
  def self.spin(head, turns) = spin(head, turns - 1)

  # The argument falls for ever.
  # not yet refuted: Rope.by_spinning
  type '(Knot h { list(h) }) -> nil { list(h).size < 9 }', pure: true, bound: 1
  def self.by_spinning(head) = RTR.assert { spin(head, 3) }.then { nil }

  # not yet refuted: Rope.drained
  type '(Knot h { list(h).size > 8 }) -> nil { list(h).then { |xs| drain(xs) && xs.size > 0 } }', pure: true, bound: 1
  def self.drained(_head) = nil

  # not yet refuted: Rope.another
  type '(Knot h { list(h).size > 8 }) -> nil { list(h).then { |xs| !itself_or(xs, h.value).equal?(xs) } }', bound: 1
  def self.another(_head) = nil

  # not yet refuted: Rope.remark
  type '(Knot h { list(h).size > 8 }, Knot m { apart(h, m) && marked(list(h), m) == 0 }) -> nil ' \
       '{ marked(list(h), m) == 0 }', bound: 1
  def self.remark(_head, mark)
    mark.value = 1
    nil
  end

  # fails: Rope.longer
  type '(Knot h { ends(list(h)) }) -> Knot r { ends(list(r)) == old(ends(list(h))) }', bound: 1
  def self.longer(head) = Knot.new(0, head)
end

# A subclass can change what a predicate reads.
class Slip
  extend RTR::Annotate

  var_type :@value, 'Integer'
  var_type :@next, 'Slip or nil'
  attr_accessor :value, :next

  predicate def self.list(n) = n.nil? ? [] : RTR.owns(n) && [n.value] + list(n.next)

  # fails: Slip.reset  by: Slip.reset(Stuck.new.tap { _1.instance_variable_set(:@value, 1) })
  type '(Slip h { list(h) }) -> nil { list(h).first == 0 }', bound: 1
  def self.reset(head)
    head.value = 0
    nil
  end
end

class Stuck < Slip
  def value = @value + 1
end

# Claims in a block, a result that is not of the footprint, and values that are known only in part.
module Net
  extend RTR::Annotate

  FIXED = Knot.new(0).freeze

  predicate def self.list(n) = n.nil? ? [] : RTR.owns(n) && [n.value] + list(n.next)
  predicate def self.each_of(a, b) = (a.value > 0 ? [a] : [a, b]).all? { |n| RTR.owns(n) }
  predicate def self.one_of(a, b) = (a.value > 0 ? [a] : [a, b]).any? { |n| RTR.owns(n) }
  predicate def self.rows(n) = n.nil? ? [] : RTR.owns(n) && [[n.value, 0]] + rows(n.next)

  # fails: Net.vacuous
  type '(Knot a, Knot b { each_of(a, b) && a.value == 0 }) -> Integer r { r == 1 }', bound: 1
  def self.vacuous(_a, _b) = 0

  # fails: Net.unclaimed
  type '(Knot a, Knot b { one_of(a, b) && a.value == 0 }) -> Integer', bound: 1
  def self.unclaimed(_a, b) = b.value += 1

  # holds: Net.fixed
  type '(Knot h { list(h) }) -> Knot { list(h) }'
  def self.fixed(head)
    head.value = 0
    FIXED
  end

  # fails: Net.thawed  by: Net.thawed(Knot.new(1))
  type '(Knot h { list(h) }) -> %bool r { r }', bound: 1
  def self.thawed(head) = !fixed(head).frozen?

  # not yet refuted: Net.twin_rows
  type '(Knot h { rows(h).size > 8 }) -> nil { rows(h).then { |xs| !xs[1].equal?(xs[1 + h.value * 0]) } }', bound: 1
  def self.twin_rows(_head) = nil

  # not yet refuted: Net.level
  type '(Knot h { list(h).size > 8 }) -> nil { list(h).min == list(h).max }', pure: true, bound: 1
  def self.level(_head) = nil

  # not yet refuted: Net.light
  type '(Knot h { list(h).size > 8 }) -> nil { list(h).sum == list(h.next).sum }', pure: true, bound: 1
  def self.light(_head) = nil
end
