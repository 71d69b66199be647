# frozen_string_literal: true

# A proof lists each premise that it used, and none that it did not use.
require "rtr"
require "bigdecimal"
require_relative "../assertions"
extend Assertions

class Uses
  extend RTR::Annotate

  var_type :@lock, 'Mutex'
  var_type :@count, 'Integer'

  def initialize
    @lock = Mutex.new
    @count = 0
  end

  type '(Integer x) -> Integer r { r > x }'
  def arithmetic(x) = x + 1

  type '(String a, String b) -> Integer r { r >= 0 }'
  def sizes(a, b) = a == b ? a.size : 0

  type '(Integer n) -> Array<Integer>'
  def own_objects(n) = n.times.with_object([]) { |index, all| all << index }

  type '(Array<Integer> xs) -> Integer'
  def positions(xs) = xs.each_index.count { |index| xs[index].positive? }

  type '(Hash<Symbol, Integer> prices) -> Integer'
  def present_key(prices) = prices.key?(:net) ? prices[:net] : 0

  type '(Range<Integer> span) -> Range<Integer>'
  def passes_on(span) = span

  type '(String text) -> String'
  def copy(text) = text.dup

  type '() -> Integer'
  def receiver = @count += 1

  type '(Array<Integer> xs) -> Array<Integer>'
  def argument(xs) = xs << 1

  type '() { () -> Array<Integer> } -> Array<Integer>'
  def block_result = yield << 1

  type '(Array<Array<Integer>> rows) -> %any'
  def elements(rows) = rows.each(&:clear)

  type '(String name) -> String'
  def text(name) = "« #{name} »"

  type '(Hash<Symbol, Integer> prices) -> (Integer or nil)'
  def absent_key(prices) = prices[:net]

  type '(Hash<Symbol, Integer> prices) -> Integer'
  def new_key(prices) = prices[:tax] = 1

  type '(Hash<String, Integer> prices) -> %bool'
  def text_key(prices) = prices.key?("net")

  type '(Range<Integer> span) -> Integer r { r >= 0 }'
  def width(span) = span.size

  type '() -> Integer'
  def locked = @lock.synchronize { 1 }

  type '(Array<Integer> xs, Integer index) -> (Integer or nil)'
  def any_index(xs, index) = xs[index]

  type '(Array<Integer> xs, Integer index { 0 <= index < xs.size }) -> Integer'
  def small_index(xs, index) = xs[index]

  type '(BigDecimal x { x.finite? }) -> BigDecimal'
  def cents(x) = x.round(2)

  type '(BigDecimal x { x.finite? }) -> BigDecimal'
  def even_cents(x) = x.round(2, :half_even)
end

FROZEN = "an input is not frozen"
USED = {
  "receiver" => [FROZEN], "argument" => [FROZEN], "block_result" => [FROZEN], "elements" => [FROZEN],
  "text" => ["an input is valid UTF-8"], "absent_key" => ["an input has no default"],
  "new_key" => [FROZEN, "an input is not being iterated over"], "text_key" => ["an input does not compare by identity"],
  "width" => ["an input has both ends"], "locked" => ["a lock is free"],
  "any_index" => ["an index fits a machine word"], "cents" => ["the rounding mode stays as it is"]
}.freeze

results = RTR.verify
same [], results.reject(&:proved?)
same(USED, results.to_h { [_1.subject.delete_prefix("Uses#"), _1.premises] }.reject { |_, used| used.empty? })
same [], results.flat_map { _1.premises - _1.assumptions }
