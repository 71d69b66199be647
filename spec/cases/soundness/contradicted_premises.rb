# frozen_string_literal: true

require "rtr"
require "set"

# A premise that the class's own constructor contradicts may not be taken.
class Money
  extend RTR::Annotate

  var_type :@cents, 'Integer'
  var_type :@text, 'String or nil'

  def initialize(cents)
    @cents = cents
    @text = nil
    freeze
  end

  # fails: Money#text  by: Money.new(5).text
  type '() -> String'
  def text = @text ||= "#{@cents} cents"

  # holds: Money#double  twin: * 2 ~> * 3
  type '() -> Integer r { r.even? }'
  def double = @cents * 2
end

class Tally
  extend RTR::Annotate

  var_type :@counts, 'Hash<String, Integer>'

  def initialize = @counts = Hash.new(0)

  # fails: Tally#seen?  by: Tally.new.seen?("a")
  type '(String word) -> %bool r { r == @counts.key?(word) }'
  def seen?(word) = !@counts[word].nil?

  # holds: Tally#add  assuming the one that a constructor gives it
  type '(String word) -> Integer'
  def add(word) = @counts[word] += 1
end

class ResettableTally
  extend RTR::Annotate

  var_type :@counts, 'Hash<Symbol, Integer>'

  def initialize = (@counts = {}).default = 0
  def reset = @counts = {}

  # never proved: ResettableTally#add  by: ResettableTally.new.tap(&:reset).add(:a)
  type '(Symbol word) -> Integer'
  def add(word) = @counts[word] += 1
end

class Base
  def initialize(tags) = @tags = tags.dup.freeze
end

class Index < Base
  extend RTR::Annotate

  NONE = [].freeze

  var_type :@tags, 'Array<Symbol>'
  var_type :@groups, 'Hash<Symbol, Array<Integer>>'
  var_type :@ids, 'Array<Integer>'
  var_type :@rows, 'Array<Array<Integer>>'
  var_type :@span, 'Range<Integer>'
  var_type :@title, 'String'

  def initialize(tags = [], title: "untitled")
    super(tags)
    @title = title
    @ids = NONE
    @rows = [NONE]
    @span = (1..)
    group
  end

  def group = @groups = Hash.new { |all, key| all[key] = [] }

  # fails: Index#tag  by: Index.new.tag(:a)
  type '(Symbol name) -> %any'
  def tag(name) = @tags << name

  # fails: Index#add  by: Index.new.add(1)
  type '(Integer id) -> %any'
  def add(id) = @ids << id

  # fails: Index#clear_title  by: Index.new.clear_title
  type '() -> String'
  def clear_title = @title.clear

  # never proved: Index#extend_rows  by: Index.new.extend_rows
  type '() -> %any'
  def extend_rows = @rows.each { _1 << 1 }

  # never proved: Index#group?  by: Index.new.group?(:a)
  type '(Symbol name) -> %bool r { r == old(@groups.key?(name)) }'
  def group?(name) = !@groups[name].nil?

  # never refuted: Index#members
  type '(Symbol name) -> Array<Integer>'
  def members(name) = @groups[name]

  # never proved: Index#last  by: Index.new.last
  type '() -> Integer'
  def last = @span.end
end

class Visits
  extend RTR::Annotate

  NONE = [].freeze

  var_type :@seen, 'Set<String>'
  var_type :@log, 'Array<Integer>'

  def initialize
    @seen = Set.new.compare_by_identity
    @log = NONE.dup
  end

  # never proved: Visits#visit  by: Visits.new.visit("a")
  type '(String page) -> true'
  def visit(page) = @seen.add(page.dup).include?(page)

  # The other fields keep their premises.
  # holds: Visits#note  assuming not frozen
  type '(Integer id) -> %any'
  def note(id) = @log << id
end

module Immutable
  def initialize(*, **) = super.then { freeze }
end

class Version
  extend RTR::Annotate
  prepend Immutable

  var_type :@major, 'Integer'

  def initialize(major, minor:) = @major = major + minor

  # never proved: Version#bump  by: Version.new(1, minor: 0).bump
  type '() -> Integer'
  def bump = @major += 1
end

class Adopted
  extend RTR::Annotate

  var_type :@counts, 'Hash<Symbol, Integer>'
  var_type :@span, 'Range<Integer>'

  def initialize(counts, from, to = nil)
    @counts = counts
    @counts.default = 0
    @span = Range.new(from, to)
  end

  # holds: Adopted#count  twin: += 1 ~> = nil
  type '(Symbol name) -> Integer'
  def count(name) = @counts[name] += 1

  # never proved: Adopted#top  by: Adopted.new({}, 1).top
  type '() -> Integer'
  def top = @span.end
end
