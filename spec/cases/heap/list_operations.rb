require "rtr"

# Lists in other styles: a shape with no value, a measure, a predicate on the node, and searches of the value.
class Bead
  extend RTR::Annotate

  var_type :@weight, 'Integer'
  var_type :@next, 'Bead or nil'
  attr_accessor :weight, :next

  def initialize(weight, rest = nil)
    @weight = weight
    @next = rest
  end

  predicate def weights = RTR.owns(self) && [@weight] + (@next ? @next.weights : [])

  # holds: Bead#append
  type '(Integer x { weights }) -> self { weights == old(weights) + [x] }'
  def append(weight)
    @next ? @next.append(weight) : @next = Bead.new(weight)
    self
  end
end

RTR.type_alias '%beads', 'Bead or nil'

module Necklace
  extend RTR::Annotate

  predicate def self.list(n) = n.nil? ? [] : RTR.owns(n) && [n.weight] + list(n.next)
  predicate def self.apart(a, b) = [list(a), list(b)]
  predicate def self.total(n) = n.nil? ? 0 : RTR.owns(n) && n.weight + total(n.next)
  predicate def self.length(n) = n.nil? ? 0 : RTR.owns(n) && 1 + length(n.next)
  predicate def self.rising(n) = n.nil? || (RTR.owns(n) && (n.next.nil? || n.weight <= n.next.weight) && rising(n.next))
  predicate def self.above(n, low) = n.nil? || (RTR.owns(n) && low <= n.weight && above(n.next, n.weight))

  def self.without(xs, x) = xs.empty? || xs.first == x ? xs.drop(1) : [xs.first] + without(xs.drop(1), x)

  # holds: Necklace.sum
  type '(%beads h { total(h) }) -> Integer r { r == total(h) }', pure: true
  def self.sum(head)
    sum = 0
    node = head
    while node
      RTR.invariant { sum + total(node) == total(head) }
      sum += node.weight
      node = node.next
    end
    sum
  end

  # holds: Necklace.include?
  type '(%beads h { list(h) }, Integer x) -> %bool r { r == list(h).include?(x) }', pure: true
  def self.include?(head, x) = !head.nil? && (head.weight == x || include?(head.next, x))

  # holds: Necklace.at
  type '(Bead h { list(h) }, Integer i { 0 <= i < list(h).size }) -> Integer r { r == list(h)[i] }', pure: true
  def self.at(head, index) = index == 0 ? head.weight : at(head.next, index - 1)

  # holds: Necklace.last
  type '(Bead h { list(h) }) -> Integer r { r == list(h).last }', pure: true
  def self.last(head) = head.next ? last(head.next) : head.weight

  # holds: Necklace.heaviest
  type '(Bead h { list(h) }) -> Integer r { list(h).include?(r) && list(h).all? { |w| w <= r } }', pure: true
  def self.heaviest(head) = head.next ? [head.weight, heaviest(head.next)].max : head.weight

  # holds: Necklace.copy
  type '(%beads h { list(h) }) -> %beads r { apart(h, r) == old([list(h), list(h)]) }'
  def self.copy(head) = head && Bead.new(head.weight, copy(head.next))

  # holds: Necklace.double
  type '(%beads h { list(h) }) -> nil { list(h) == old(list(h)).map { |w| 2 * w } }'
  def self.double(head)
    return if head.nil?

    head.weight *= 2
    double(head.next)
  end

  # holds: Necklace.remove
  type '(%beads h { list(h) }, Integer x) -> %beads r { list(r) == without(old(list(h)), x) }'
  def self.remove(head, x)
    return head&.next if head.nil? || head.weight == x

    head.next = remove(head.next, x)
    head
  end

  # holds: Necklace.purge
  type '(%beads h { list(h) }, Integer x) -> %beads r { !list(r).include?(x) && list(r).size <= old(list(h).size) }'
  def self.purge(head, x)
    return if head.nil?
    return purge(head.next, x) if head.weight == x

    head.next = purge(head.next, x)
    head
  end

  # holds: Necklace.insert
  type '(%beads h { rising(h) }, Integer x) -> Bead r { rising(r) && (r.weight == x || r.weight == old(h&.weight)) }'
  def self.insert(head, x)
    return Bead.new(x, head) if head.nil? || x <= head.weight

    head.next = insert(head.next, x)
    head
  end

  # holds: Necklace.insert_above
  type '(%beads h, Integer low { above(h, low) }, Integer x { low <= x }) -> Bead r { above(r, low) }'
  def self.insert_above(head, _low, x)
    return Bead.new(x, head) if head.nil? || x <= head.weight

    head.next = insert_above(head.next, head.weight, x)
    head
  end

  # holds: Necklace.swap
  type '(Bead h { list(h).size >= 2 }) -> Bead r { list(r) == old([list(h)[1], list(h)[0]] + list(h).drop(2)) }'
  def self.swap(head)
    second = head.next
    head.next = second.next
    second.next = head
    second
  end

  # holds: Necklace.onto
  type '(%beads a, %beads b { apart(a, b) }) -> %beads r { list(r) == old(list(a).reverse + list(b)) }'
  def self.onto(rest, done)
    return done if rest.nil?

    following = rest.next
    rest.next = done
    onto(following, rest)
  end

  # holds: Necklace.zip
  type '(%beads a, %beads b { apart(a, b) }) -> %beads r { list(r).size == old(list(a).size + list(b).size) }'
  def self.zip(a, b)
    return b if a.nil?

    a.next = zip(b, a.next)
    a
  end

  # holds: Necklace.build
  type '(Integer n { n >= 0 }) -> %beads r { length(r) == n }'
  def self.build(count)
    head = nil
    made = 0
    while made < count
      RTR.invariant { length(head) == made && made <= count }
      head = Bead.new(made, head)
      made += 1
    end
    head
  end

  # holds: Necklace.from
  type '(Array<Integer> xs) -> %beads r { list(r) == xs.reverse }'
  def self.from(weights)
    head = nil
    index = 0
    while index < weights.size
      RTR.invariant { index <= weights.size && index >= 0 && list(head) == weights.take(index).reverse }
      head = Bead.new(weights[index], head)
      index += 1
    end
    head
  end

  # holds: Necklace.to_a
  type '(%beads h { list(h) }) -> Array<Integer> r { r == list(h) }'
  def self.to_a(head)
    found = []
    node = head
    while node
      RTR.invariant { found + list(node) == list(head) }
      found << node.weight
      node = node.next
    end
    found
  end

  # holds: Necklace.add_up
  type '(%beads h { list(h) }) -> Integer r { r == list(h).sum }', pure: true
  def self.add_up(head) = head ? head.weight + add_up(head.next) : 0

  # holds: Necklace.clear_all
  type '(%beads h { list(h) }) -> nil { list(h).all?(&:zero?) && list(h).size == old(list(h).size) }'
  def self.clear_all(head)
    return if head.nil?

    clear_all(head.next)
    head.weight = 0
    nil
  end
end
