require "rtr"

# Composed and curried procs, Method objects, and duck types.
module Callables
  extend RTR::Annotate

  def self.twice(x) = x * 2

  # holds: Callables.composed
  type '(Integer a) -> Integer r { r == 2 * a + 2 }'
  def self.composed(a) = (->(x) { x + 1 } >> method(:twice)).call(a)

  # fails: Callables.composed_backwards  by: Callables.composed_backwards(0)
  type '(Integer a) -> Integer r { r == 2 * a + 2 }'
  def self.composed_backwards(a) = (->(x) { x + 1 } << method(:twice)).call(a)

  # holds: Callables.curried
  type '(Integer a) -> Integer r { r == a - 1 }'
  def self.curried(a) = ->(x, y) { x - y }.curry[a][1]

  # fails: Callables.curried_backwards  by: Callables.curried_backwards(0)
  type '(Integer a) -> Integer r { r == a - 1 }'
  def self.curried_backwards(a) = ->(x, y) { x - y }.curry[1][a]

  # holds: Callables.stock  assuming its duck type
  type '([shelves: () -> Integer n { n >= 0 }] shop) -> Integer r { r > 0 }'
  def self.stock(shop) = shop.shelves + 1

  # fails: Callables.stock_of_empty
  type '([shelves: () -> Integer n { n >= 0 }] shop) -> Integer r { r > 0 }'
  def self.stock_of_empty(shop) = shop.shelves
end
