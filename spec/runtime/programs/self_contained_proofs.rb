# frozen_string_literal: true

# A proof is self-contained only if it used nothing but immediate arguments and code.
require "rtr"
require_relative "../assertions"
extend Assertions

class Samples
  extend RTR::Annotate

  LIMIT = 60
  SIZES = [1, 2].freeze

  var_type :@count, "Integer"

  def initialize = @count = 0
  def double(number) = number * 2

  type "(Integer x) -> Integer r { r < 60 }"
  def constant(number) = number % LIMIT

  type "(Integer n) -> Integer"
  def own_objects(count) = [count, 1].map { _1 + Integer.sqrt(4) }.sum

  type "(Integer x) -> Integer"
  def helper(number) = double(number)

  type "(Integer n { n >= 0 }) -> Integer r { r >= 0 }"
  def recursive(depth) = depth.zero? ? 0 : recursive(depth - 1) + 1

  type "() -> Integer"
  def field = @count

  type "(Integer x) -> Integer"
  def write(count) = @count = count

  type "(Array<Integer> xs) -> Integer"
  def contents(list) = list.size

  type "(Samples other) -> true"
  def class_test(other) = Samples === other

  type "() -> Integer"
  def collection_constant = SIZES.first

  type "() { () -> Integer } -> Integer"
  def block = yield

  type "(Integer x) -> Integer"
  type "(String x) -> Integer"
  def overloaded(value) = value.size

  type "(Integer n { n >= 0 }) -> Integer"
  def countdown(depth) = depth.zero? ? @count : countdown(depth - 1)

  type "() -> Integer"
  def relying = countdown(100)
end

results = RTR.verify
named = ->(field) { results.select(&field).map { _1.subject.delete_prefix("Samples#") } }

same [:proved], results.map(&:verdict).uniq
same %w[constant helper recursive], named[:self_contained]
same %w[helper recursive], named[:self_contained] & named[:dispatches_on_self]
