# frozen_string_literal: true

require "rtr"
require "set"

class Stack < Array
  def initialize_copy(_original) = nil
end

class Tagged < Array
  def initialize_copy(original)
    super
    @tag = nil
  end
end

class Unmade < Set
  def initialize(name) = @name = name
end

class Stubborn < Set
  def delete_if = self
  def inside = @hash
end

class Sevens < Hash
  def each = yield([7, 7])
end

class Label < String
  attr_accessor :note
end

class Silent < StandardError
  def to_s = nil
end

class Counted
  attr_reader :calls

  def initialize = @calls = 0
  def to_ary = [@calls += 1]
end

# Ruby's own methods call what these classes override, or do not fill what they copy.
class Altered
  extend RTR::Annotate

  # never proved: Altered#emptied_copy
  type '() -> 1'
  def emptied_copy = Stack.new(1).dup.size

  # holds: Altered#extended_copy  twin: new(1) ~> new(2)
  type '() -> 1'
  def extended_copy = Tagged.new(1).dup.size

  # never proved: Altered#unmade_set
  type '() -> Integer'
  def unmade_set = Unmade.new("a").size

  # never proved: Altered#allocated_set
  type '() -> Integer'
  def allocated_set = Set.allocate.size

  # never proved: Altered#kept_items
  type '() -> true'
  def kept_items = Stubborn.new([1]).tap { |set| set.reject! { true } }.empty?

  # never proved: Altered#inside_of_set
  type '(Stubborn) -> nil'
  def inside_of_set(set) = set.inside

  # never proved: Altered#own_each
  type '() -> true'
  def own_each = Sevens.new.sort.empty?

  # never proved: Altered#note_of_copy
  type '() -> 1'
  def note_of_copy = (-Label.new("a").tap { |label| label.note = 1 }).note

  # never proved: Altered#odd_message
  type '(Silent) -> Integer'
  def odd_message(error) = error.message.size

  # never proved: Altered#conversions
  type '() -> Integer r { r > 1 }'
  def conversions = Counted.new.tap { |row| [row].transpose }.calls

  # holds: Altered#shown  assuming nested objects  twin: .inspect ~> .hash
  type '(Counted) -> String'
  def shown(object) = object.inspect
end
