require "rtr"

# The elements of a rest parameter, and the keys of a Hash, keep their var_types too.
class Bag
  extend RTR::Annotate
  var_type :@xs, "Array<Integer>"
  attr_reader :xs

  def initialize = @xs = []
end

class A
  extend RTR::Annotate
  # fails: A#rest  by: Bag.new.then { |bag| A.new.rest(bag.xs, bag); raise "broken" if bag.xs == [nil] }
  type "(Array<%any> ys, *Bag bags) -> %any"
  def rest(ys, *_bags) = ys << nil

  # fails: A#keys  by: Bag.new.then { |bag| A.new.keys(bag.xs, { bag => 1 }); raise "broken" if bag.xs == [nil] }
  type "(Array<%any> ys, Hash<Bag, Integer> table) -> %any"
  def keys(ys, _table) = ys << nil
end
