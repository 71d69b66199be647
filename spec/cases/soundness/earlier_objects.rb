require "rtr"

# An object from an earlier round, or from a callee, can be unsettled later.

class Cursor
  extend RTR::Annotate
  var_type :@buffer, 'Array<Integer> b { !b.empty? }'
  attr_reader :buffer

  def initialize(buffer) = @buffer = buffer
end

class Reader
  extend RTR::Annotate

  # never proved: Reader#straight  by: Reader.new.straight.buffer.fetch(0)
  type '() -> Cursor'
  def straight
    buffer = [1]
    cursor = Cursor.new(buffer)
    buffer.clear
    cursor
  end

  # never proved: Reader#after_loop  by: Reader.new.after_loop(1).buffer.fetch(0)
  type '(Integer n) -> Cursor or nil'
  def after_loop(n)
    buffer = [1]
    cursor = nil
    n.times { cursor = Cursor.new(buffer) }
    buffer.clear
    cursor
  end

  # never proved: Reader#in_loop  by: Reader.new.in_loop(21).buffer.fetch(0)
  type '(Integer n) -> Cursor or nil'
  def in_loop(n)
    buffer = [1]
    cursor = nil
    n.times { |i| cursor = Cursor.new(buffer) if i == 0; buffer.clear if i == 20 }
    cursor
  end

  # never proved: Reader#in_hash  by: Reader.new.in_hash(21)[0].buffer.fetch(0)
  type '(Integer n) -> Hash<Integer, Cursor>', timeout: 0.5
  def in_hash(n)
    buffer = [1]
    cursors = {}
    n.times { |i| cursors[i] = Cursor.new(buffer) }
    buffer.clear if n > 20
    cursors
  end

  # holds: Reader#open
  type '(Array<Integer> b { !b.empty? }) -> Cursor', modular: true, modifies: {}
  def open(buffer) = Cursor.new(buffer)

  # never proved: Reader#from_callee  by: Reader.new.from_callee.buffer.fetch(0)
  type '() -> Cursor'
  def from_callee
    buffer = [1]
    cursor = open(buffer)
    buffer.clear
    cursor
  end
end
