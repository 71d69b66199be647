# needs: active_support
require "rtr/active_support"
require "active_support/all"

Time.zone_default = Time.find_zone("Berlin")

class Member; end

class Current < ActiveSupport::CurrentAttributes
  attribute :member, :visits
end

# Time zones, Durations and CurrentAttributes.
class Calendar
  extend RTR::Annotate

  # holds: Calendar#now  twin: Time.current ~> Date.current
  type '() -> Time'
  def now = Time.current

  # holds: Calendar#recent?  twin: time > ~> time -
  type '(Time) -> %bool'
  def recent?(time) = time > 3.days.ago

  # A TimeWithZone fits Time.
  # fails: Calendar#plain?  by: Calendar.new.plain?(Time.zone.at(0))
  type '(Time) -> true'
  def plain?(time) = time.instance_of?(Time)

  # holds: Calendar#deadline  twin: + 2.days ~> - 2.days
  type '(ActiveSupport::TimeWithZone start) -> Time r { r > start }'
  def deadline(start) = start + 2.days

  # A day is an hour shorter when the clocks go forward.
  # never proved: Calendar#tomorrow  by: Calendar.new.tomorrow(Time.zone.local(2024, 3, 30, 12))
  type '(ActiveSupport::TimeWithZone start) -> Time r { r.to_i == start.to_i + 86_400 }'
  def tomorrow(start) = start + 1.day

  # holds: Calendar#morning  twin: beginning_of_day ~> end_of_day
  type '(ActiveSupport::TimeWithZone time) -> Time r { r <= time && r.to_date == time.to_date }'
  def morning(time) = time.beginning_of_day

  # holds: Calendar#hour  twin: Time.zone.now.hour ~> Time.zone.now.hour + 24
  type '() -> Integer r { 0 <= r < 24 }'
  def hour = Time.zone.now.hour

  # holds: Calendar#member  twin: Current.member ~> Current.visits || 1
  type '() -> Member or nil'
  def member = Current.member

  # fails: Calendar#member!  by: Calendar.new.member!
  type '() -> Member'
  def member! = Current.member

  # holds: Calendar#visit  twin: visits: 1 ~> visits: 2
  type '() -> 1'
  def visit = Current.set(visits: 1) { Current.visits }
end
