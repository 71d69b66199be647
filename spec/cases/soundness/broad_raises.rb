require "rtr"

# `raises: [StandardError]` covers accidental errors, which a caller with no `raises:` may not let out.
class Divider
  extend RTR::Annotate

  # holds: Divider#share
  type "(Integer n) -> Integer", modular: true, raises: [StandardError]
  def share(n) = 100 / n

  # never proved: Divider#half  by: Divider.new.half(0)
  type "(Integer n) -> Integer"
  def half(n) = share(n) / 2

  # holds: Divider#careful  twin: 0 ~> 0 / 0
  type "(Integer n) -> Integer"
  def careful(n)
    share(n)
  rescue StandardError
    0
  end
end
