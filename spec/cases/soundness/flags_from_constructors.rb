# frozen_string_literal: true

require "rtr"

# A constructor contradicts a premise about anything that it leaves behind, however far down.
class Packet
  extend RTR::Annotate

  MAGIC = "\x89PNG".b.freeze

  %i[@constant @joined @literal @forced @packed @random @name].each { var_type _1, 'String' }

  def initialize(name)
    @name = "packet #{name}"
    @constant = MAGIC
    @joined = MAGIC + "rest"
    @literal = "\xff"
    (@forced = +"é").force_encoding(Encoding::BINARY)
    @packed = [200].pack("C")
    @random = Random.new(1).bytes(64)
  end

  # never proved: Packet#constant  by: Packet.new("a").constant
  type '() -> String'
  def constant = @constant + "é"

  # never proved: Packet#joined  by: Packet.new("a").joined
  type '() -> String'
  def joined = @joined + "é"

  # never proved: Packet#literal  by: Packet.new("a").literal
  type '() -> true'
  def literal = @literal.valid_encoding?

  # never proved: Packet#forced  by: Packet.new("a").forced
  type '() -> String'
  def forced = @forced + "é"

  # never proved: Packet#packed  by: Packet.new("a").packed
  type '() -> String'
  def packed = @packed + "é"

  # never proved: Packet#random  by: Packet.new("a").random
  type '() -> String'
  def random = @random + "é"

  # holds: Packet#title  twin: + "é" ~> + 1
  type '() -> String'
  def title = @name + "é"

  # Its size is right in any encoding.
  # holds: Packet#length  twin: .size ~> .size - 1
  type '() -> Integer r { r >= 0 }'
  def length = @constant.size
end

class Drawer
  extend RTR::Annotate

  var_type :@items, 'Array<Integer>'
  var_type :@spares, 'Array<Integer>'
  var_type :@counts, 'Hash<Symbol, Integer>'
  attr_reader :items, :spares, :counts

  def initialize
    @items = []
    @spares = []
    @counts = Hash.new(0)
  end
end

class Desk
  extend RTR::Annotate

  var_type :@drawer, 'Drawer'

  def initialize
    @drawer = Drawer.new
    @drawer.items.freeze
  end

  # never proved: Desk#put  by: Desk.new.put
  type '() -> %any'
  def put = @drawer.items << 1

  # holds: Desk#keep  twin: .spares << ~> .spares.freeze <<
  type '() -> %any'
  def keep = @drawer.spares << 1

  # holds: Desk#count  twin: += 1 ~> = nil
  type '(Symbol name) -> Integer'
  def count(name) = @drawer.counts[name] += 1
end

class Office
  extend RTR::Annotate

  var_type :@drawers, 'Array<Array<Array<Drawer>>>'

  def initialize = @drawers = [[[Drawer.new.tap { _1.counts.freeze }]]]

  # never proved: Office#clear  by: Office.new.clear
  type '() -> %any'
  def clear = @drawers.dig(0, 0, 0)&.then { _1.counts.clear }
end

class Scores
  extend RTR::Annotate

  var_type :@replaced, 'Hash<Symbol, Integer>'
  var_type :@read, 'Hash<Symbol, Integer>'
  attr_reader :read

  def initialize
    @replaced = Hash.new(0)
    @read = Hash.new(0)
  end

  def load(saved) = @replaced.replace(saved)
  def forget = read.default = nil

  # never proved: Scores#bump  by: Scores.new.tap { _1.load({}) }.bump(:a)
  type '(Symbol name) -> Integer'
  def bump(name) = @replaced[name] += 1

  # never proved: Scores#bump_read  by: Scores.new.tap(&:forget).bump_read(:a)
  type '(Symbol name) -> Integer'
  def bump_read(name) = @read[name] += 1
end

# Emptying a Hash leaves its default.
class Totals
  extend RTR::Annotate

  var_type :@totals, 'Hash<Symbol, Integer>'

  def initialize = @totals = Hash.new(0)
  def reset = @totals.clear

  # holds: Totals#bump  twin: += 1 ~> = nil
  type '(Symbol name) -> Integer'
  def bump(name) = @totals[name] += 1
end
