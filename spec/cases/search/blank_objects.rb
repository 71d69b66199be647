# frozen_string_literal: true

require "rtr"

# It answers every message, `tap` among them, so a search must send it none of its own.
class Markup < BasicObject
  def initialize = @names = []
  def method_missing(name, *) = (@names << name; name.to_s)
  def width(scale) = ::ObjectSpace.count_objects.size / scale
end

# fails: Markup#width  by: Markup.new.width(0)
RTR.type Markup, :width, '(Integer) -> Integer'
