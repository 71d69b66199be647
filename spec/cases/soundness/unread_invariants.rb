require "rtr"

# An invariant can be broken through another object, before anything reads it.
class Box
  extend RTR::Annotate
  var_type :@v, "Integer"
  attr_accessor :v

  def initialize = @v = 0
end

class Pair
  extend RTR::Annotate
  var_type :@box, "Box"
  var_type :@n, "Integer"
  invariant "@box.v == @n"
  attr_reader :box, :n

  def initialize(box) = (@box = box; @n = box.v)
end

class A
  extend RTR::Annotate
  # fails: A#m  by: Box.new.then { |box| A.new.m(Pair.new(box), box) {} }
  type "(Pair pair, Box box) { () -> %any } -> %bool r { r }"
  def m(pair, box)
    box.v += 1
    yield
    pair.box.v == pair.n
  end
end
