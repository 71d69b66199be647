require "rtr"

# Nothing is demanded of results and final states, so what a callee leaves behind may be frozen.
class Shelf
  extend RTR::Annotate

  var_type :@items, 'Array'
  attr_reader :items

  def initialize(items = [])
    @items = items
  end

  # holds: Shelf.sealed
  type '() -> Shelf', modular: true, pure: true
  def self.sealed = new([].freeze)

  # never proved: Shelf.add_to_sealed  by: Shelf.add_to_sealed
  type '() -> Array'
  def self.add_to_sealed = sealed.items << 1

  # holds: Shelf#seal
  type '() -> Array', modular: true, modifies: { self: [:@items] }
  def seal = @items = [].freeze

  # holds: Shelf#seal_and_add  assuming leaves nothing frozen
  type '() -> Array'
  def seal_and_add
    seal
    @items << 1
  end
end

class Freezer
  extend RTR::Annotate

  # holds: Freezer#chill
  type '(Array items) -> Array', modular: true
  def chill(items) = items.freeze

  # holds: Freezer#chill_and_add  assuming leaves nothing frozen
  type '(Array items) -> Array'
  def chill_and_add(items)
    chill(items)
    items << 1
  end

  # never proved: Freezer#recur  by: Freezer.new.recur([], 1)
  type '(Array items, Integer n) -> Array'
  def recur(items, n)
    return items.freeze if n <= 0

    recur(items, n - 1)
    items << 1
  end

  # holds: Freezer#lend  assuming freezes nothing
  type '() { (Array) -> %any } -> Array'
  def lend
    items = []
    yield items
    items << 1
  end

  # never proved: Freezer#share_then_freeze  by: adder = nil; Freezer.new.share_then_freeze { adder = _1 }; adder.call
  type '() { ({ () -> Array }) -> %any } -> Array'
  def share_then_freeze
    items = []
    yield -> { items << 1 }
    items.freeze
  end

  # holds: Freezer#give_frozen
  type '() { (Array) -> %any } -> %any', modular: true
  def give_frozen = yield([].freeze)

  # holds: Freezer#add_to_given  assuming passes nothing frozen
  type '() -> %any'
  def add_to_given = give_frozen { |items| items << 1 }

  # holds: Freezer#add_to_yielded
  type '() { () -> Array } -> Array', modular: true
  def add_to_yielded = yield << 1

  # holds: Freezer#yield_frozen  assuming passes nothing frozen
  type '() -> Array'
  def yield_frozen = add_to_yielded { [].freeze }

  # never proved: Freezer#clear_previous  by: Freezer.new.clear_previous(2)
  type '(Integer n) -> Integer'
  def clear_previous(n)
    shelf = nil
    n.times do
      shelf&.items&.clear
      shelf = Shelf.new([].freeze)
    end
  end
end
