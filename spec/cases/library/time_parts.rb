require "rtr"

class Moments
  extend RTR::Annotate

  # holds: Moments#month_of  twin: month, 1) ~> 13 - month, 1)
  type '(Integer month { 1 <= month <= 12 }) -> Integer r { r == month }'
  def month_of(month) = Time.utc(2024, month, 1).month

  # holds: Moments#offset  assuming an offset of whole seconds  twin: time.utc_offset ~> time.zone
  type '(Time) -> Integer'
  def offset(time) = time.utc_offset
end
