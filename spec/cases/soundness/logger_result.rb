# frozen_string_literal: true

require "rtr"
require "logger"

# Logger's writing methods always give true.
class Average
  extend RTR::Annotate

  LOG = Logger.new(nil)

  # never refuted: Average#of
  type '(Integer total, Integer count) -> Integer'
  def of(total, count)
    LOG.warn("nothing to average") and return 0 if count.zero?

    total / count
  end
end
