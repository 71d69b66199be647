require "rtr"

# Sums that must be kept.
class Ledger
  extend RTR::Annotate
  var_type :@entries, 'Array<Integer>'
  var_type :@balance, 'Integer'
  invariant '@balance == @entries.sum'

  # holds: Ledger#initialize  twin: @balance = 0 ~> @balance = 1
  type '() -> self'
  def initialize
    @entries = []
    @balance = 0
  end

  # holds: Ledger#post  twin: @entries << amount ~> @entries << amount.abs
  type '(Integer amount) -> Integer r { r == old(@balance) + amount }'
  def post(amount)
    @entries << amount
    @balance += amount
  end

  # holds: Ledger#undo  twin: -= amount ~> -= amount.abs
  type '() -> Integer or nil'
  def undo = @entries.pop&.tap { |amount| @balance -= amount }

  # fails: Ledger#forget_oldest  by: Ledger.new.tap { _1.post(1) }.forget_oldest
  type '() -> Integer or nil'
  def forget_oldest = @entries.shift

  # holds: Ledger#compact  twin: [@balance] ~> []
  type '() -> self'
  def compact
    @entries = [@balance]
    self
  end
end

module Sums
  extend RTR::Annotate

  # holds: Sums.by_hand  twin: total += x ~> total += x.abs
  type '(Array<Integer> xs) -> Integer r { r == xs.sum }'
  def self.by_hand(xs)
    total = 0
    xs.each { |x| total += x }
    total
  end

  # holds: Sums.by_index  twin: i += 1 ~> i += i < 3 ? 1 : 2
  type '(Array<Integer> xs) -> Integer r { r == xs.sum }'
  def self.by_index(xs)
    total = i = 0
    while i < xs.size
      total += xs[i]
      i += 1
    end
    total
  end

  # fails: Sums.skipping_first  by: Sums.skipping_first([1])
  type '(Array<Integer> xs) -> Integer r { r == xs.sum }'
  def self.skipping_first(xs) = (1...xs.size).sum { |i| xs[i] }

  # holds: Sums.recursively  twin: drop(1) ~> drop(2)
  type '(Array<Integer> xs) -> Integer r { r == xs.sum }'
  def self.recursively(xs) = xs.empty? ? 0 : xs.first + recursively(xs.drop(1))

  # holds: Sums.joined  twin: = xs + ys ~> = xs + ys.take(3)
  type '(Array<Integer> xs, Array<Integer> ys) -> Array<Integer> r { r.sum == xs.sum + ys.sum }'
  def self.joined(xs, ys) = xs + ys

  # holds: Sums.doubled  twin: _1 * 2 ~> _1 + 2
  type '(Array<Integer> xs) -> Array<Integer> r { r.sum == 2 * xs.sum }'
  def self.doubled(xs) = xs.map { _1 * 2 }

  # holds: Sums.instalments  twin: i < rest ~> i <= rest
  type '(Integer total { total >= 0 }, Integer n { n > 0 }) -> Array<Integer> r { r.size == n && r.sum == total }'
  def self.instalments(total, count)
    share, rest = total.divmod(count)
    Array.new(count) { |i| i < rest ? share + 1 : share }
  end

  # fails: Sums.equal_shares  by: Sums.equal_shares(1, 2)
  type '(Integer total { total >= 0 }, Integer n { n > 0 }) -> Array<Integer> r { r.sum == total }'
  def self.equal_shares(total, count) = [total / count] * count

  # holds: Sums.running  twin: total += x ~> total = x
  type '(Array<Integer e { e >= 0 }> xs) -> Array<Integer> r { r.size == xs.size && r.each_cons(2).all? { |a, b| a <= b } }'
  def self.running(xs)
    total = 0
    xs.map { |x| total += x }
  end

  # holds: Sums.positives  twin: select(&:positive?) ~> reject(&:negative?)
  type '(Array<Integer> xs) -> Integer r { r == xs.count(&:positive?) }'
  def self.positives(xs) = xs.select(&:positive?).size

  # holds: Sums.largest  twin: xs.each ~> xs.take(3).each
  type '(Array<Integer> xs { !xs.empty? }) -> Integer r { r == xs.max }'
  def self.largest(xs)
    best = xs.first
    xs.each { |x| best = x if x > best }
    best
  end

  # holds: Sums.share_of  twin: xs.sum ~> xs.size
  type '(Array<Integer e { e > 0 }> xs) -> Array<Integer p { 0 <= p <= 100 }>'
  def self.share_of(xs)
    total = xs.sum
    xs.map { |x| x * 100 / total }
  end

  # holds: Sums.stock  twin: counts.sum ~> counts.count
  type '(Hash<Symbol, Integer n { n >= 0 }> h) -> Integer r { r == h.values.sum }'
  def self.stock(counts) = counts.sum { |_, count| count }

  # holds: Sums.weighted  twin: weight * score ~> weight - score
  type '(Array<[Integer w { w >= 0 }, Integer s { 0 <= s <= 10 }]> xs) -> Integer r { r >= 0 }'
  def self.weighted(pairs) = pairs.sum { |weight, score| weight * score }
end
