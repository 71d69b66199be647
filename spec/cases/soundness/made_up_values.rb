# frozen_string_literal: true

require "rtr"

# A value that was made up for an untyped constructor refutes nothing by its class.
class Holder
  extend RTR::Annotate

  def initialize(value)
    @value = value
    @log = []
  end

  # never refuted: Holder#length
  type '() -> Integer'
  def length = @value.length

  # never refuted: Holder#name
  type '() -> String'
  def name = @value

  # never refuted: Holder#kind
  type '() -> Symbol'
  def kind = @value

  # never refuted: Holder#twice
  type '() -> Float'
  def twice = @value * 2

  # never refuted: Holder#at
  type '(Integer index { index >= 0 }) -> Integer r { r > 1 }'
  def at(index) = @value[index]

  # never refuted: Holder#rank
  type '() -> Integer'
  def rank = { low: 1, high: 2 }.fetch(@value)

  # never refuted: Holder#set?
  type '() -> true'
  def set? = instance_variable_defined?(:@value)

  # fails: Holder#share  by: Holder.new(1).share(0)
  type '(Integer people) -> Integer'
  def share(people) = @value / people

  # fails: Holder#plus_most  by: Holder.new(1).plus_most([])
  type '(Array<Integer> xs) -> Integer'
  def plus_most(xs) = @value + xs.max

  # fails: Holder#latest  by: Holder.new(1).latest
  type '() -> Integer'
  def latest = @log.last + 1

  # fails: Holder#inverse  by: Holder.new(true).inverse(0)
  type '(Integer x) -> Integer'
  def inverse(x) = @value ? 10 / x : 0
end

class Span
  extend RTR::Annotate

  def initialize(ends)
    raise ArgumentError, "a span has two ends" if ends.is_a?(Array) && ends.size != 2

    @ends = ends
  end

  # never refuted: Span#total
  type '() -> %any'
  def total
    from, to = @ends
    from + to
  end

  # fails: Span#share  by: Span.new([1, 2]).share(0)
  type '(Integer parts) -> %any'
  def share(parts) = [1 / parts, @ends]
end

Point = Struct.new(:x, :y) do
  extend RTR::Annotate

  # never refuted: Point#sum
  type '() -> Integer'
  def sum = x + y
end

class Tokens < Array
  extend RTR::Annotate

  # never refuted: Tokens#word
  type '() -> String or nil'
  def word = first

  # fails: Tokens#share  by: Tokens.new.share
  type '() -> Integer'
  def share = 10 / size
end

class Typed
  extend RTR::Annotate

  type '((Integer or nil) limit) -> %any', verify: false
  def initialize(limit) = @limit = limit

  # fails: Typed#above  by: Typed.new(nil).above
  type '() -> Integer'
  def above = @limit.nil? ? nil : 1
end
