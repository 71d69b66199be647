# frozen_string_literal: true

require "rtr"
require "json"

# A constructor contradicts a premise whatever it is passed, and however it gets its values.
class Counter
  extend RTR::Annotate

  var_type :@count, 'Integer'

  def initialize = @count = 0
end

class ByNew < Counter
  def self.new(*) = super.freeze

  # never proved: ByNew#bump  by: ByNew.new.bump
  type '() -> Integer'
  def bump = @count += 1
end

class ByOptions < Counter
  def initialize(**options)
    super()
    @count = options.fetch(:count)
    freeze
  end

  # never proved: ByOptions#bump  by: ByOptions.new(count: 0).bump
  type '() -> Integer'
  def bump = @count += 1
end

class Picky < Counter
  def initialize(unit, rate, *tags, &report)
    raise ArgumentError unless %i[kg lb].include?(unit) && Float === rate && !tags.empty? && report

    super()
    freeze
  end

  # never proved: Picky#bump  by: Picky.new(:kg, 1.0, :tag) {}.bump
  type '() -> Integer'
  def bump = @count += 1
end

class List
  extend RTR::Annotate

  var_type :@items, 'Array<Integer>'
  var_type :@log, 'Array<Integer>'

  def initialize
    @items = []
    @log = []
  end
end

class Parsed < List
  def initialize(text)
    super()
    @items = JSON.parse(text).freeze
  end

  # never proved: Parsed#add  by: Parsed.new("[]").add
  type '() -> %any'
  def add = @items << 1

  # holds: Parsed#note  twin: @log << 1 ~> @log << nil
  type '() -> %any'
  def note = @log << 1
end

class Built < List
  def initialize
    super
    yield self
    @items.freeze
  end

  # never proved: Built#add  by: Built.new {}.add
  type '() -> %any'
  def add = @items << 1
end

class Shared < List
  def initialize = super.then { Ractor.make_shareable(self) }

  # never proved: Shared#add  by: Shared.new.add
  type '() -> %any'
  def add = @items << 1
end

class DeeplyFrozen < List
  def initialize = super.then { instance_variables.each { instance_variable_get(_1).freeze } }

  # never proved: DeeplyFrozen#add  by: DeeplyFrozen.new.add
  type '() -> %any'
  def add = @items << 1
end

class Tallies
  extend RTR::Annotate

  var_type :@plain, 'Hash<Symbol, Integer>'
  var_type :@either, 'Hash<Symbol, Integer>'
  var_type :@loaded, 'Hash<Symbol, Integer>'
  var_type :@lazy, 'Hash<Symbol, Integer>'
  var_type :@groups, 'Hash<Symbol, Hash<Symbol, Integer>>'

  def initialize(lenient, text = nil, &)
    @plain = Hash.new(0)
    @either = lenient ? Hash.new(0) : {}
    @loaded = text ? JSON.parse(text) : Hash.new(0)
    @lazy = Hash.new(&)
    @groups = { all: Hash.new(0) }
  end

  def open(name) = @groups[name] = {}

  # holds: Tallies#merged  assuming the one that a constructor gives it
  type '(Symbol name) -> Integer'
  def merged(name) = @plain.merge(other: 1)[name]

  # never proved: Tallies#either  by: Tallies.new(false).either
  type '() -> Integer'
  def either = @either[:a]

  # never proved: Tallies#loaded  by: Tallies.new(true, "{}").loaded
  type '() -> Integer'
  def loaded = @loaded[:a]

  # never proved: Tallies#lazy  by: Tallies.new(true) { "none" }.lazy
  type '() -> Integer or nil'
  def lazy = @lazy[:a]

  # never proved: Tallies#within  by: Tallies.new(true).tap { _1.open(:new) }.within(:new)
  type '(Symbol name) -> Integer'
  def within(name) = @groups.key?(name) ? @groups[name][:a] : 0
end
