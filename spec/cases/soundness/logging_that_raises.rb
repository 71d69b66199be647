# frozen_string_literal: true

require "rtr"
require "logger"

class Payments
  extend RTR::Annotate

  LOG = Logger.new(nil)

  # Ruby's Logger takes one message, and no fields.
  # fails: Payments#decline  by: Payments.new.decline(1)
  type '(Integer id) -> false'
  def decline(id)
    LOG.error("declined", payment: id)
    false
  end
end
