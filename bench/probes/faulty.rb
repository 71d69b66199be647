# frozen_string_literal: true

require "rtr"

# The same functions and claims as faulty.py. Each is wrong, as the input in its comment shows.
class Faulty
  extend RTR::Annotate

  # 1900
  type '(Integer year { year > 0 }) -> Integer r { r == 365 if year % 100 == 0 && year % 400 != 0 }'
  def days_in(year) = (year % 4).zero? ? 366 : 365

  # 10, 5
  type '(Integer count { count >= 0 }, Integer size { size > 0 }) -> Integer r { (r - 1) * size < count }'
  def pages(count, size) = (count / size) + 1

  # 12
  type '(Integer hour { 0 <= hour < 24 }) -> Integer r { 1 <= r <= 12 }'
  def twelve_hour(hour) = hour % 12

  # 10_000
  type '(Integer cents { cents >= 0 }) -> Integer r { r >= 0 }'
  def shipping(cents) = cents > 10_000 ? 0 : 499 - (cents / 20)

  # 2, 1, 1
  type '(Integer a, Integer b, Integer c) -> Integer r { r <= a && r <= b && r <= c }'
  def least(one, two, three) = two < one && two < three ? two : (three < one && three < two && three) || one

  # 255, 1
  type '(Integer a { 0 <= a < 256 }, Integer b { 0 <= b < 256 }) -> Integer r { r >= a }'
  def brighten(level, step) = (level + step) & 255

  # 1
  type '(Integer n { 0 <= n <= 100 }) -> Integer r { 2 * r == n * (n + 1) }'
  def triangle(last) = (1...last).sum

  # 10
  type '(Integer n { n > 0 }) -> Integer r { n < 10**r }'
  def digits(number) = number > 10 ? 1 + digits(number / 10) : 1

  # [-1]
  type '(Array<Integer> items { !items.empty? }) -> Integer r { items.include?(r) }'
  def largest(items) = items.inject(0) { |best, item| [best, item].max }

  # [0]
  type '(Array<Integer> items { !items.empty? }) -> Integer'
  def median(items) = items.sort[(items.size + 1) / 2]

  # [0, 1, 0]
  type '(Array<Integer> items) -> Array<Integer> r { r.uniq.size == r.size }'
  def distinct(items) = items.each_with_object([]) { |item, kept| kept << item unless kept.last == item }

  # [0], 0
  type '(Array<Integer> items { items == items.sort }, Integer wanted) -> %bool r { r == items.include?(wanted) }'
  def search(items, wanted)
    low = 0
    high = items.size - 1
    while low < high
      middle = (low + high) / 2
      return true if items[middle] == wanted

      items[middle] < wanted ? low = middle + 1 : high = middle - 1
    end
    false
  end

  # [1, -1]
  type '(Array<Integer> weights { !weights.empty? && weights.all? { |w| w != 0 } }) -> Integer'
  def first_share(weights) = 100 * weights[0] / weights.sum

  # "abcd", 3
  type '(String text, Integer width { width >= 3 }) -> String r { r.size <= width }'
  def truncate(text, width) = text.size > width ? "#{text[0, width - 2]}..." : text

  # "a"
  type '(String address { !address.empty? }) -> String'
  def domain(address) = address.split("@")[1]

  # "....//"
  type '(String path) -> String r { !r.include?("../") }'
  def sanitize(path) = path.gsub("../", "")

  # "a   b"
  type '(String text) -> String r { !r.include?("  ") }'
  def squeeze(text) = text.gsub("  ", " ")

  # { "a" => 0 }, "a"
  type '(Hash<String, Integer> stock { stock.values.all? { |n| n >= 0 } }, String name) -> Integer r { r >= 0 }'
  def left_after_sale(stock, name) = stock.key?(name) ? stock[name] - 1 : 0

  # 1e308, 1e308
  type '(Float a { a.finite? }, Float b { b.finite? && a <= b }) -> Float r { a <= r <= b }'
  def midpoint(low, high) = (low + high) / 2

  # 0, 3, 1, 2
  type '(Integer a, Integer b { a < b }, Integer c, Integer d { c < d }) -> %bool r { r == (a < d && c < b) }'
  def overlap(from, to, start, stop) = (start <= from && from < stop) || (start < to && to <= stop)
end
