require "rtr"
require "bigdecimal"

# Bases, signed zeros, repeated options and a bare raise.
class A
  extend RTR::Annotate
  # fails: A#hex  by: A.new.hex("ff")
  type '(String s { s == "ff" }) -> nil'
  def hex(s) = Integer(s, 16, exception: false)

  # fails: A#zero  by: A.new.zero
  type "() -> %bool r { r }"
  def zero = 1 / (BigDecimal("0") * -1).to_f > 0

  # never proved: A#step  by: A.new.step
  type "() -> %any"
  def step = 1.step(10, 3, by: 2) {}

  # fails: A#again  by: A.new.again
  type "() -> %any", raises: [RuntimeError]
  def again
    raise "a"
  rescue RuntimeError
    begin
      raise TypeError
    ensure
      raise
    end
  end
end
