# needs: active_support
require "rtr/active_support"
require "active_support/all"

# Active Support replaces these core methods, and proofs must see through that.
class Overrides
  extend RTR::Annotate

  # holds: Overrides#total
  type '(Array<Integer n { n >= 0 }>) -> Integer r { r >= 0 }'
  def total(amounts) = amounts.sum

  # fails: Overrides#positive_total  by: Overrides.new.positive_total([])
  type '(Array<Integer n { n > 0 }>) -> Integer r { r > 0 }'
  def positive_total(amounts) = amounts.sum

  # holds: Overrides#letters
  type '(Array<String>) -> Integer r { r >= 0 }'
  def letters(words) = words.sum { |word| word.size }

  # holds: Overrides#band
  type '(Integer n) -> Symbol r { (r == :low) == (0 <= n && n < 10) }'
  def band(n)
    case n
    when 0...10 then :low
    else :high
    end
  end

  # holds: Overrides#digit?
  type '(Integer n) -> %bool r { r == (0 <= n && n <= 9) }'
  def digit?(n) = (0..9).cover?(n) && (0..9).include?(n)

  # holds: Overrides#triangle
  type '(Integer n { n >= 0 }) -> Integer r { r >= 0 }'
  def triangle(n)
    sum = 0
    (1..n).each { |i| sum += i }
    sum
  end

  # holds: Overrides#squares
  type '(Integer n { n >= 0 }) -> Array<Integer> r { r.size == n }'
  def squares(n) = (1..n).map { |i| i * i }

  # holds: Overrides#label
  type '(Integer n) -> String r { !r.empty? }'
  def label(n) = "#{n} of #{n.to_s}"

  # holds: Overrides#deadline
  type '(Integer start) -> Integer r { r == start + 120 }'
  def deadline(start) = (start + 2.minutes).to_i

  # fails: Overrides#later  by: Overrides.new.later(0)
  type '(Integer start) -> Integer'
  def later(start) = start + 2.minutes

  # holds: Overrides#tomorrow
  type '(Date day { day.instance_of?(Date) }) -> Date r { r > day }'
  def tomorrow(day) = day + 1

  # holds: Overrides#next_week
  type '(Date day { day.instance_of?(Date) }) -> Date r { r == day + 7 }'
  def next_week(day) = day + 7.days

  # holds: Overrides#shout
  type '(String word) -> String r { r.size > word.size }'
  def shout(word) = word + "!"

  # holds: Overrides#name_or_default
  type '(String or nil) -> String r { !r.empty? }'
  def name_or_default(name) = name.presence || "anonymous"
end
