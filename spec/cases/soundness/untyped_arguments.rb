require "rtr"

# What nearly every object answers, it answers only to the usual arguments.
class Box
  extend RTR::Annotate

  def initialize(item) = (@item = item)

  # holds: Box#text  twin: "<#{@item}>" ~> "<>".size
  type '() -> String'
  def text = "<#{@item}>"

  # never proved: Box#digits  by: Box.new(5).digits(1)
  type '(Integer) -> String'
  def digits(base) = @item.to_s(base)

  # never proved: Box#show  by: Box.new(5).show
  type '() -> String'
  def show = @item.inspect(2)
end

class OddKey
  def hash = "a"
  def inspect = BasicObject.new
end

# Ruby uses what a part answers.
class OddKeys
  extend RTR::Annotate

  # never proved: OddKeys#code  by: OddKeys.new.code
  type '() -> Integer'
  def code = [OddKey.new].hash

  # never proved: OddKeys#show  by: OddKeys.new.show
  type '() -> String'
  def show = [OddKey.new].inspect
end

class Counted
  extend RTR::Annotate

  def initialize = (@count = 1)

  # never proved: Counted#count  by: Resettable.new.tap(&:reset).count
  type '() -> Integer'
  def count = @count
end

module Reset
  def reset = (@count = nil)
end

class Resettable < Counted
  include Reset
end
