require "rtr"

# Objects that a loop collected can be unsettled afterwards.
class Bag
  extend RTR::Annotate
  var_type :@xs, "Array<Integer>"
  attr_reader :xs

  def initialize(xs) = @xs = xs
end

class A
  extend RTR::Annotate
  # never proved: A#shared  by: raise "broken" if A.new.shared(1)[0].xs == [nil]
  type "(Integer n) -> Array<Bag>", timeout: 0.5
  def shared(n)
    xs = []
    bags = Array.new(n.abs) { Bag.new(xs) }
    xs << nil
    bags
  end

  # never proved: A#each  by: raise "broken" if A.new.each(1)[0].xs == [nil]
  type "(Integer n) -> Array<Bag>", timeout: 0.5
  def each(n) = Array.new(n.abs) { Bag.new([]) }.each { _1.xs << nil }
end
