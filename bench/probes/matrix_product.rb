# frozen_string_literal: true

require "rtr"

# An a-by-b matrix times a b-by-c one is a-by-c, and no index is out of range.
class Grid
  extend RTR::Annotate

  var_type :@cells, 'Array<Array<Integer>>'
  var_type :@width, 'Integer w { w >= 0 }'
  invariant '@cells.all? { |line| line.size == @width }'
  attr_reader :cells, :width

  def initialize(cells, width)
    @cells = cells
    @width = width
  end

  def height = cells.size

  type '(Grid g { g.height == width }) -> Grid r { r.height == height && r.width == g.width }'
  def *(other)
    lines = cells.map do |line|
      Array.new(other.width) { |column| (0...width).sum { |step| line[step] * other.cells[step][column] } }
    end
    Grid.new(lines, other.width)
  end
end
