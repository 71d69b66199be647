require "date"
require "rtr"

# Dates, each of which may be a DateTime.
class Calendar
  extend RTR::Annotate

  # holds: Calendar#due
  type '(Date d, Integer n { n > 0 }) -> Date r { r > d && r - d == n }'
  def due(d, n) = d + n

  # fails: Calendar#maybe_due  by: Calendar.new.maybe_due(Date.new(2024, 1, 1), 0)
  type '(Date d, Integer n { n >= 0 }) -> Date r { r > d }'
  def maybe_due(d, n) = d + n

  # holds: Calendar#first_day
  type '(Date d { d.year > 1600 }) -> Date r { r.day == 1 && r.month == d.month }'
  def first_day(d) = d - (d.day - 1)

  # holds: Calendar#renewal
  type '(Date d { d.year > 1600 }) -> Date r { r.day <= d.day && r.month != d.month }'
  def renewal(d) = d >> 1

  # fails: Calendar#same_day  by: Calendar.new.same_day(Date.new(2024, 1, 31))
  type '(Date d) -> Date r { r.day == d.day }', timeout: 30
  def same_day(d) = d >> 1

  # holds: Calendar#last_day
  type '(Integer y { y > 1600 }, Integer m { 1 <= m <= 12 }) -> Date r { r.day >= 28 }'
  def last_day(y, m) = Date.new(y, m, -1)

  # fails: Calendar#birthday  by: Calendar.new.birthday(2023)
  type '(Integer y { y > 1600 }) -> Date'
  def birthday(y) = Date.new(y, 2, 29)
end
