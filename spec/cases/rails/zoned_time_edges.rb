# needs: active_support
require "rtr/active_support"
require "active_support/all"

Time.zone_default = Time.find_zone("Tokyo")

# `z(text)` stands for `Time.zone.parse(text)`.
class Tm
  extend RTR::Annotate

  # never proved: Tm#same_day  by: Tm.new.same_day(z("1000-01-10"))
  type '(ActiveSupport::TimeWithZone t) -> %any r { r }'
  def same_day(t) = t.day == t.to_date.day

  # never proved: Tm#before_end  by: Tm.new.before_end(z("2020-01-01") - Rational(1, 10**10))
  type '(ActiveSupport::TimeWithZone t) -> %any r { r }'
  def before_end(t) = t.end_of_day >= t

  # never proved: Tm#exact_advance  by: Tm.new.exact_advance(z("2021-02-01"))
  type '(ActiveSupport::TimeWithZone t) -> %any r { r }'
  def exact_advance(t) = t.advance(minutes: 0.1, seconds: 0.1).to_r == t.to_r + 6.0.to_r + 0.1.to_r

  # never proved: Tm#new_zone  by: Tm.new.new_zone
  type '() -> %any r { r }'
  def new_zone = !Time.zone.equal?(Time.zone)

  # never proved: Tm#new_times  by: Tm.new.new_times(z("2021-02-01"))
  type '(ActiveSupport::TimeWithZone t) -> %any r { r }'
  def new_times(t) = !t.in_time_zone(t.time_zone).equal?(t) && !t.to_time.equal?(t.to_time)

  # holds: Tm#today_not_over
  type '() -> %any r { r }'
  def today_not_over = Time.current.then { _1 <= _1.end_of_day }

  # holds: Tm#month_in_range
  type '(ActiveSupport::TimeWithZone t) -> %any r { r }'
  def month_in_range(t) = t.month.between?(1, 12)

  # holds: Tm#after_start
  type '(ActiveSupport::TimeWithZone t) -> %any r { r }'
  def after_start(t) = t.beginning_of_day <= t

  # holds: Tm#same_instant
  type '(ActiveSupport::TimeWithZone t) -> %any r { r }'
  def same_instant(t) = t.to_time == t
end
