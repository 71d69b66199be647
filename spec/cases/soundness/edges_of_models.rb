# frozen_string_literal: true

require "rtr"
require "date"
require "set"

Pair = Struct.new(:left, :right)

class Loud < String
  def to_io = 1 / 0
  def gsub(*) = 1 / 0
  def gsub!(*) = 1 / 0
end

class Edges
  extend RTR::Annotate

  # never proved: Edges#rest_of_pattern
  type '() -> nil'
  def rest_of_pattern
    Hash.new(1) => { **rest }
    rest[:z]
  end

  # never proved: Edges#converted_path
  type '(Loud path { !path.include?("\0") }) -> %bool'
  def converted_path(path) = File.exist?(path)

  # never proved: Edges#parsed
  type '(Loud) -> Date', raises: [ArgumentError, RangeError]
  def parsed(text) = Date.parse(text)

  # never proved: Edges#relabel
  type '(String text { text.ascii_only? }) -> String', modifies: {}
  def relabel(text) = text.force_encoding(Encoding::BINARY)

  # never proved: Edges#from_float
  type '() -> Array'
  def from_float = (1.0..2.5).to_a

  # never proved: Edges#up_to_float
  type '() -> Array<Float>'
  def up_to_float = (1..2.5).to_a

  # never proved: Edges#merged_away
  type '() -> 3'
  def merged_away = { a: 1 }.then { |table| table.update({ a: 2 }) { table.delete(:a) && 3 }[:a] }

  # never proved: Edges#initialized_again
  type '() -> 1'
  def initialized_again = Hash.new(1).tap { |table| table.send(:initialize) }[:a]

  # never proved: Edges#last_window
  type '() -> 1'
  def last_window
    items, rounds = [1], 0
    items.each_slice(1) { items << 1 if (rounds += 1) < 2 }
    rounds
  end

  # never proved: Edges#later_member
  type '() -> 2'
  def later_member = Pair.new(1, 2).then { |pair| pair.to_h { |key, value| (pair.right = 9) && [key, value] }[:right] }

  # never proved: Edges#growing_source
  type '() -> Set'
  def growing_source = Set[1].then { |source| Set.new(source) { source << 2 } }

  # never proved: Edges#unused_range
  type '() -> 1'
  def unused_range
    (1.."a") if self
    0
  rescue ArgumentError
    1
  end

  # never proved: Edges#dotted
  type '() -> true'
  def dotted = 105.chr.upcase(:turkic) == "İ"

  # never proved: Edges#filled_with_none
  type '(Array<Integer>) -> Array<Integer>'
  def filled_with_none(numbers) = numbers.fill(0, 5, 0)

  # never proved: Edges#filled_far
  type '(Array<Integer>) -> %any'
  def filled_far(numbers) = numbers.fill(0, 2**62, 1)

  # holds: Edges#pattern_text  assuming valid UTF-8  twin: "é" ~> 1
  type '(Regexp) -> String'
  def pattern_text(pattern) = pattern.source + "é"
end
