# frozen_string_literal: true

require "rtr"

class Shape
  def sides = 0
end

class Square < Shape
  alias instance_of? is_a?
  def sides = 4
end

class Counter
  extend RTR::Annotate

  # fails: Counter#sides  by: Counter.new.sides(Square.new)
  type '(::Shape s { s.instance_of?(::Shape) }) -> 0'
  def sides(shape) = shape.sides
end
