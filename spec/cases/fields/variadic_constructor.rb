# frozen_string_literal: true

require "rtr"

# `Pages.new` works too, but a nil that comes of that is no fault of these methods.
class Pages
  extend RTR::Annotate

  def initialize(*args)
    _count, @size, page = *args
    @page = [(page || 1).to_i, 1].max
  end

  # fails: Pages#offset  by: Pages.new(1, -1, 2).offset
  type '() -> Integer r { r >= 0 }'
  def offset = (@page - 1) * @size

  # never refuted: Pages#room
  type '() -> Integer r { r >= 0 }'
  def room = (@size * 2).abs
end

class Fee
  extend RTR::Annotate

  def initialize(amount) = @amount = amount

  # never refuted: Fee#due
  type '() -> Float or nil'
  def due = (@amount if @amount.to_i.positive?)
end
