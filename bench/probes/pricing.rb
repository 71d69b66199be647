# frozen_string_literal: true

require "rtr"

# The same functions and claims as pricing.py. The last two are wrong.
class Pricing
  extend RTR::Annotate

  type '(Integer x { 0 <= x < 60 }) -> Integer r { 0 <= r < 60 }'
  def tick(second) = second == 59 ? 0 : second + 1

  type '(Integer age { age >= 0 }) -> Integer r { 0 <= r <= 50 }'
  def rate(age) = age < 18 ? 50 : [age / 7, 30].min

  type '(Integer price { price >= 0 }, Integer age { age >= 0 }) -> Integer r { r >= price }'
  def total(price, age) = price + rate(age)

  type '(Integer or nil count) -> Integer r { r >= 0 }'
  def size(count) = count.nil? ? 7 : count.abs

  type '(Array<Integer> items) -> Integer'
  def first(items) = items.empty? ? 7 : items[0]

  type '(Integer x, Integer low, Integer high { low <= high }) -> Integer r { low <= r <= high }'
  def limit(value, low, high) = [[value, low].max, high].min

  type '(Integer x { 0 <= x < 60 }) -> Integer r { 0 <= r < 60 }'
  def back(second) = second - 1

  type '(Array<Integer> items) -> Integer'
  def mean(items) = items.sum / items.size
end
