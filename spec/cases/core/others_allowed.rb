require "rtr"

# With `others: :allow`, a signature is a claim about the calls that fit it.
class Halver
  extend RTR::Annotate

  # holds: Halver#half  twin: n / 2 ~> n / -2
  type '(Integer n { n >= 0 }) -> Integer r { r >= 0 }', others: :allow
  def half(n) = n / 2

  # holds: Halver#of_negative  twin: half(-4) ~> half(-6)
  type '() -> Integer r { r == -2 }'
  def of_negative = half(-4)

  # fails: Halver#of_nil  by: Halver.new.of_nil
  type '() -> Integer'
  def of_nil = half(nil)
end
