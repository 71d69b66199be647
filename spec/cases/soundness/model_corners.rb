require "rtr"

# Corners in which a core method differs from its plainest model.
class Same
  def eql?(_other) = true
end

class A
  extend RTR::Annotate
  # never proved: A#minus  by: A.new.minus
  type "() -> Integer r { r == 0 }"
  def minus = (Array.new(20) { Same.new } - Array.new(20) { Same.new }).size

  # fails: A#take  by: A.new.take
  type "() -> Integer r { r == 1 }"
  def take = [1, 2].then { |xs| xs.take_while { xs[0] = 9 }.first }

  # fails: A#minmax  by: A.new.minmax
  type "() -> Integer"
  def minmax
    seen = 0
    [1].each_with_index.minmax_by { |x| seen = x; 1 }
    seen
  end

  # never proved: A#merge  by: A.new.merge
  type "() -> %any"
  def merge = { 1 => 3 }.then { |other| { 1 => 2 }.merge(other) { other[3] = 9 } }

  # never proved: A#range  by: A.new.range
  type "() -> %bool r { r }"
  def range = (1..3).dup.frozen?

  # fails: A#id  by: A.new.id(2**70)
  type "(Integer n) -> %bool r { r }"
  def id(n) = (n + 1).object_id == (n + 1).object_id

  # never proved: A#splat  by: A.new.splat
  type "() -> Integer r { r == 1 }"
  def splat = { a: 1 }.then { |h| count(**h, &(h.clear; nil)) }
  def count(**options) = options.size
end
