require "rtr"

# An argument keeps its var_types whether or not its type has a binder.
class Bag
  extend RTR::Annotate
  var_type :@xs, "Array<Integer>"
  attr_reader :xs

  def initialize = @xs = []
end

class A
  extend RTR::Annotate
  # fails: A#m  by: Bag.new.then { |bag| A.new.m(bag, bag.xs); raise "broken" if bag.xs == [nil] }
  type "(Bag, Array<%any>) -> %any"
  def m(_bag, ys) = ys << nil
end
