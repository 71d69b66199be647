# frozen_string_literal: true

require "rtr"

# Subclasses are verified in groups, which must keep apart any that differ.
class Shape
  extend RTR::Annotate

  def sides = 4
  def corners = 4
  def colour = :red
  def touch = @touched = true
  def initialize = prepare
  def prepare = nil
end
1000.times { |index| Shape.const_set(:"Kind#{index}", Class.new(Shape)) }

class Survey
  extend RTR::Annotate

  # holds: Survey#sides  twin: shape.sides ~> shape.corners
  type '(Shape) -> 4'
  def sides(shape) = shape.sides

  # fails: Survey#colour  by: Survey.new.colour(Shape::Kind700.new)
  type '(Shape) -> Symbol'
  def colour(shape) = shape.colour

  # fails: Survey#touch  by: Survey.new.touch(Shape::Kind900.new)
  type '(Shape) -> true'
  def touch(shape) = shape.touch
end

class Shape
  class Kind500
    def corners = 3
  end

  class Kind700
    undef colour
  end

  class Kind900
    def prepare = freeze
  end
end
