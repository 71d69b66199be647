require "rtr"

# A private method may break the invariant, so nothing may assume it on the strength of one.
class Pair
  extend RTR::Annotate

  var_type :@left, 'Integer'
  var_type :@right, 'Integer'
  invariant '@left == @right'

  def initialize
    @left = @right = 0
  end

  # holds: Pair#gap
  type '() -> Integer r { r == 0 }', modular: true, pure: true
  def gap = @left - @right

  # never proved: Pair#step  by: Pair.new.step
  type '() -> Integer r { r == 0 }'
  def step
    lean
    @left - @right
  end

  # never proved: Pair#framed_step  by: Pair.new.framed_step
  type '() -> Integer r { r == 0 }'
  def framed_step
    framed_lean
    @left - @right
  end

  private

  # holds: Pair#lean
  type '() -> Integer', modular: true
  def lean = @left += 1

  # holds: Pair#framed_lean
  type '() -> Integer', modular: true, modifies: { self: [:@left] }
  def framed_lean = @left += 1

  # never proved: Pair#gap_while_leaning  by: Pair.new.send(:gap_while_leaning)
  type '() -> Integer r { r == 0 }'
  def gap_while_leaning
    @left = @right + 1
    gap
  end
end
