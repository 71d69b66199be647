# frozen_string_literal: true

require "rtr"

# A caller that takes a method by its signature is held to what that method's own proof took for granted, and did.
class Notes
  extend RTR::Annotate

  EMPTY = [].freeze

  var_type :@lines, 'Array<String>'
  var_type :@spare, 'Array<String>'

  def initialize
    @lines = []
    @spare = []
  end

  # holds: Notes#note
  type '(Integer n { n >= 0 }, String line) -> %any'
  def note(n, line) = n.zero? ? @lines << line : note(n - 1, line)

  # The callee changes no String, so one may be frozen.
  # holds: Notes#greet  twin: note(n, "hello") ~> note(n, :hello)
  type '(Integer n { n >= 0 }) -> %any'
  def greet(n) = note(n, "hello")

  # holds: Notes#drop
  type '(Integer n { n >= 0 }) -> %any'
  def drop(n) = n.zero? ? @spare = EMPTY : drop(n - 1)

  # never proved: Notes#drop_and_add  by: Notes.new.drop_and_add(100)
  type '(Integer n { n >= 100 }) -> %any'
  def drop_and_add(n) = drop(n) && (@spare << "a")

  # holds: Notes#drop_and_note  twin: @lines << "a" ~> @lines << :a
  type '(Integer n { n >= 0 }) -> %any'
  def drop_and_note(n) = drop(n) && (@lines << "a")

  # holds: Notes#adopt
  type '(Integer n { n >= 0 }, Array<String> lines) -> %any'
  def adopt(n, lines) = n.zero? ? @lines = lines : adopt(n - 1, lines)

  # never proved: Notes#adopt_and_add  by: Notes.new.adopt_and_add(100)
  type '(Integer n { n >= 100 }) -> %any'
  def adopt_and_add(n) = adopt(n, EMPTY) && (@lines << "a")
end

class Relay
  extend RTR::Annotate

  # holds: Relay#push
  type '(Array list) -> %any', modular: true
  def push(list) = list << 1

  # holds: Relay#relay
  type '(Integer n { n >= 0 }, Array list) -> %any'
  def relay(n, list) = n.zero? ? push(list) : relay(n - 1, list)

  # never proved: Relay#relay_frozen  by: Relay.new.relay_frozen(100)
  type '(Integer n { n >= 100 }) -> %any'
  def relay_frozen(n) = relay(n, [].freeze)

  # never proved: Relay#with_default  by: Relay.new.with_default({}) {}
  type '(Hash<Symbol, Integer> table) { () -> %any } -> nil'
  def with_default(table)
    table.default = 1
    yield
    table.empty? ? table[:a] : nil
  end
end

class Link
  extend RTR::Annotate

  var_type :@next, 'Link or nil'
  var_type :@items, 'Array<Integer>'
  invariant '@next.nil? || @items.size >= 1'
  attr_reader :next, :items

  def initialize(items, following = nil)
    @items = items
    @next = following
  end
end

# An invariant may be broken in any object that the inputs lead to.
class Chain
  extend RTR::Annotate

  # never proved: Chain#empty
  type '(Link head { head.next && head.next.next && head.next.next.next }, Array<Integer> items) -> nil'
  pre { |head, items| [head, head.next, head.next.next, head.next.next.next].none? { _1.items.equal?(items) } }
  def empty(_head, items) = items.clear && nil

  # holds: Chain#fill  twin: items << 1 ~> items << nil
  type '(Link head, Array<Integer> items) -> nil'
  def fill(_head, items) = (items << 1) && nil
end
