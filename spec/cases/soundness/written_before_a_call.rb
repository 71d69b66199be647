require "rtr"

# A callee's proof cannot rely on today's value of what its caller writes.
$divisor = 1
class A
  extend RTR::Annotate
  LIST = [1]
  # holds: A#divide
  type "(Integer n { n >= 0 }) -> Integer"
  def divide(n) = n == 0 ? 1 / $divisor : divide(n - 1)

  # never proved: A#global  by: A.new.global(100)  (effects)
  type "(Integer n { n >= 100 }) -> Integer", timeout: 0.5
  def global(n) = ($divisor = 0; divide(n))

  # holds: A#head
  type "(Integer n { n >= 0 }) -> Integer"
  def head(n) = n == 0 ? LIST[0] + 1 : head(n - 1)

  # never proved: A#constant  by: A.new.constant(100)  (effects)
  type "(Integer n { n >= 100 }) -> Integer", timeout: 0.5
  def constant(n) = (LIST.clear; head(n))
end
