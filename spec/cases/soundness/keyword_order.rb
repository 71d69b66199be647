# frozen_string_literal: true

require "rtr"

class Geometry
  extend RTR::Annotate

  # A caller may write keywords in any order.
  # fails: Geometry#width  by: Geometry.new.width(height: 2, width: 1)
  type '(width: Integer w, height: Integer h) -> Integer r { r == w }'
  def width(**size) = size.values.first

  # holds: Geometry#area  twin: size[:height] ~> size[:width]
  type '(width: Integer w, height: Integer h) -> Integer r { r == w * h }'
  def area(**size) = size[:width] * size[:height]

  # holds: Geometry#total  twin: sum ~> max
  type '(width: Integer w, height: Integer h, depth: ?Integer d) -> Integer r { r == w + h + (d || 0) }'
  def total(**size) = size.values.sum

  # holds: Geometry#forwarded
  type '(width: Integer w, height: Integer h) -> Integer r { r == w - h }'
  def forwarded(**size) = excess(**size)

  def excess(width:, height:) = width - height
end
