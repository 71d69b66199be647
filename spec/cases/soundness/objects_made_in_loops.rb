require "rtr"

# An object that outlives its round must keep its var_types.
class Box
  extend RTR::Annotate
  var_type :@v, "Integer v { v >= 0 }"
  attr_accessor :v

  def initialize(v) = @v = v
end

class A
  extend RTR::Annotate
  # fails: A#m  by: A.new.m(1)
  type "(Integer n) -> Integer r { r >= 0 }"
  def m(n)
    box = Box.new(0)
    n.times { box = Box.new(-1) }
    box.v
  end
end
