require "rtr"

# `catch` and `throw`.
class Catch
  extend RTR::Annotate

  # holds: Catch#negative
  type '(Array<Integer> a) -> Integer or nil r { r.nil? || r < 0 }'
  def negative(a) = catch(:found) { a.each { |x| throw :found, x if x < 0 }.then { nil } }

  # fails: Catch#not_positive  by: Catch.new.not_positive([0])
  type '(Array<Integer> a) -> Integer or nil r { r.nil? || r < 0 }'
  def not_positive(a) = catch(:found) { a.each { |x| throw :found, x if x <= 0 }.then { nil } }

  # holds: Catch#from_a_callee
  type '(Integer n) -> Integer r { r >= 0 }'
  def from_a_callee(n) = catch(:outer) { catch(:inner) { check(n) } }

  # fails: Catch#to_the_wrong_one  by: Catch.new.to_the_wrong_one(-1)
  type '(Integer n) -> Integer r { r >= 0 }'
  def to_the_wrong_one(n) = catch(:inner) { catch(:outer) { check(n) } - 1 }

  def check(n) = n < 0 ? throw(:outer, 0) : n

  # not yet refuted: Catch#from_a_block  by: Catch.new.from_a_block { throw :done, 1 }
  type '() { () -> %any } -> nil'
  def from_a_block = catch(:done) { yield.then { nil } }

  # unknown: Catch#uncaught  because throws to a `catch` that is not in the method
  type '() -> nil'
  def uncaught = throw(:done)
end
