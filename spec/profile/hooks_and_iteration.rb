# Mixin hooks, Enumerable over the program's own `each`, rescued errors, aliases, globals and uncalled methods.

module Counted
  def self.included(base) = base.extend(Macros)

  module Macros
    # sig: Counted::Macros#unit: () -> Symbol
    def unit = :item
  end
end

class Shelf
  include Counted
  include Enumerable

  def each
    yield "atlas"
  end

  # sig: Shelf#sizes: () -> Array[Integer]
  def sizes = map(&:size)

  def first_size = sizes.first
  alias head_size first_size

  # sig: Shelf#never_called: (?Integer) -> Float
  def never_called(count = 1) = count.to_f

  # sig: Shelf#lenient: (Integer) -> Symbol
  def lenient(count)
    count.upcase
    :done
  rescue NoMethodError
    :failed
  end

  # sig: Shelf#total: () -> Float
  def total = sizes.inject(0.5) { |sum, size| sum + size }

  # sig: Shelf#label: () -> String
  def label = $label
end

$label = "oak"
shelf = Shelf.new
Shelf.unit
shelf.head_size
shelf.lenient(1)
shelf.total
shelf.head_size(1) # error
