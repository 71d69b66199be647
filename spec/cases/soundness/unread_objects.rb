require "rtr"

class Cell
  extend RTR::Annotate

  var_type :@value, 'Integer v { v >= 0 }'
  attr_accessor :value

  def initialize(value = 0)
    @value = value
  end

  # holds: Cell#get
  type '() -> Integer r { r >= 0 }', modular: true, pure: true
  def get = @value
end

class Bag
  extend RTR::Annotate

  var_type :@items, 'Array<Integer>'
  attr_reader :items

  def initialize(items = [])
    @items = items
  end

  # holds: Bag#head
  type '() -> Integer', modular: true, pure: true
  def head = @items.first || 0
end

# An object keeps its var_types even if the method never reads its fields.
class Writer
  extend RTR::Annotate

  # never proved: Writer#spoil  by: cell = Cell.new; Writer.new.spoil(cell); cell.get
  type '(Cell cell) -> Integer'
  def spoil(cell) = cell.value = -1

  # never proved: Writer#spoil_and_get  by: Writer.new.spoil_and_get(Cell.new)
  type '(Cell cell) -> Integer r { r >= 0 }'
  def spoil_and_get(cell)
    cell.value = -1
    cell.get
  end

  # never proved: Writer#spoil_collected  by: Writer.new.spoil_collected(2).first.get
  type '(Integer n { n > 0 }) -> Array<Cell>', timeout: 0.5
  def spoil_collected(n)
    cells = []
    n.times { |i| cells << Cell.new(i) }
    cells[0].value = -1
    cells
  end

  # The Array may be the bag's own.
  # never proved: Writer#spoil_items  by: bag = Bag.new; Writer.new.spoil_items(bag, bag.items)
  type '(Bag bag, Array items) -> Integer'
  def spoil_items(bag, items)
    items.unshift(:oops)
    bag.head
  end
end
