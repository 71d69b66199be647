require "rtr"
require "bigdecimal"
require "date"

# A method with effects is refuted by the engine's own trial, so that must be exact.
class Trials
  extend RTR::Annotate

  OLD = Date.new(1500, 3, 1, Date::GREGORIAN)

  # never refuted: Trials#total
  type '() -> Float r { r == 0.6 }'
  def total = (@calls = 1; [0.1, 0.2, 0.3].sum)

  # never refuted: Trials#top
  type '() -> :a'
  def top = (@calls = 1; { a: 1.5, b: 1.5, c: 0.5 }.max_by(2) { |_, score| score }[0][0])

  # never refuted: Trials#sums
  type '(Range<Integer> r) -> true', timeout: 1
  def sums(r) = r.to_a.sum == r.sum

  # never refuted: Trials#numbered
  type '(Range<Float> r) -> true', timeout: 1
  def numbered(r) = (@calls = 1; !r.begin.nan?)

  # holds: Trials#millis  twin: 002 ~> 003
  type '() -> Integer ms { ms == 1_700_000_000_001 }'
  def millis = (Time.at(Rational(1_700_000_000_002, 1000)).to_f * 1000).floor

  # never proved: Trials#alike  by: Trials.new.alike(Time.at(Rational(1_700_000_000_002, 1000)))
  type '(Time t) -> true', timeout: 1
  def alike(t) = t.to_f == t.to_r.to_f

  # never refuted: Trials#no_third
  type '(BigDecimal a { a.finite? }) -> true', timeout: 1
  def no_third(a) = (@calls = 1; a * 3 != 1)

  # never proved: Trials#same_ratio
  type '(BigDecimal a { a.finite? }, BigDecimal b { b.finite? && b > 0 }) -> true', timeout: 1
  def same_ratio(a, b) = a / b == (a * 10) / (b * 10)

  # never refuted: Trials#month
  type '() -> 3', timeout: 1
  def month = (@calls = 1; OLD.month)
end
