# frozen_string_literal: true

require "rtr"
require "bigdecimal"

# As in the initializer of a program that handles money.
BigDecimal.mode(BigDecimal::ROUND_MODE, :banker)

class Tax
  extend RTR::Annotate

  # fails: Tax#on_a_quarter  by: Tax.new.on_a_quarter
  type '() -> BigDecimal r { r == BigDecimal("0.13") }'
  def on_a_quarter = (BigDecimal("0.25") * BigDecimal("0.5")).round(2)
end
