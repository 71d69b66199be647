# frozen_string_literal: true

require "rtr"

# The smallest useful program.
class Clock
  extend RTR::Annotate

  type '(Integer x { 0 <= x < 60 }) -> Integer r { 0 <= r < 60 }'
  def tick(second) = second == 59 ? 0 : second + 1
end
