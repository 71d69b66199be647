require "rtr"

# Inspecting a collection inspects its elements.
class Item
  def inspect = "item #{nil.name}"
end

class A
  extend RTR::Annotate
  # fails: A#show  by: A.new.show([Item.new])
  type "(Array<Item> xs) -> String"
  def show(xs) = "items: #{xs}"

  # fails: A#any  by: A.new.any([BasicObject.new])
  type "(Array<%any> xs) -> String"
  def any(xs) = xs.inspect
end
