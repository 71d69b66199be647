require "date"

# An argument that a core method refuses is a bug if the code made it, and not if it was handed in.
module Refusals
  SIZES = { small: 1, large: 9 }.freeze

  # bug: Refusals.gaps ArgumentError
  def self.gaps(posts) = Array.new(posts - 1)

  # bug: Refusals.padded ArgumentError
  def self.padded(text, width) = text + (" " * (width - text.size))

  # bug: Refusals.narrowed ArgumentError
  def self.narrowed(width)
    width -= 4
    "-" * width
  end

  # bug: Refusals.framed ArgumentError
  def self.framed(width) = rule(width - 2)

  # bug: Refusals.filled ArgumentError
  def self.filled(count, item) = Array.new(count - 2, item)

  # bug: Refusals.past_end IndexError
  def self.past_end(items) = items.fetch(items.size)

  # bug: Refusals.middling KeyError
  def self.middling = SIZES.fetch(:medium)

  # bug: Refusals.leg Math::DomainError
  def self.leg(long, short) = Math.sqrt(long - short)

  # bug: Refusals.next_month Date::Error
  def self.next_month(month) = Date.new(2024, month + 1, 1)

  # bug: Refusals.centred ArgumentError
  def self.centred(text) = text.center(20, "")

  # safe: Refusals.rule
  def self.rule(width) = "-" * width

  # safe: Refusals.ruled
  def self.ruled(width) = rule(width)

  # safe: Refusals.zeros
  def self.zeros(count) = Array.new(count, 0)

  # safe: Refusals.doubled
  def self.doubled(count) = Array.new(count * 2)

  # safe: Refusals.item
  def self.item(items, index) = items.fetch(index)

  # safe: Refusals.size_of
  def self.size_of(kind) = SIZES.fetch(kind)

  # safe: Refusals.option
  def self.option(options) = options.fetch(:size) + 1

  # safe: Refusals.decimal
  def self.decimal(text) = Integer(text, 10)

  # safe: Refusals.anniversary
  def self.anniversary(year, month) = Date.new(year + 1, month, 1)
end

class Banner
  def initialize(width)
    @width = width
    @inner = width - 2
  end

  # safe: Banner#top
  def top = "=" * @width

  # bug: Banner#inside ArgumentError
  def inside = " " * @inner
end
