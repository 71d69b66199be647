# needs: date
require "rtr"
require "date"

# A day past the end of its month spills into the next. The home-made leap rule forgets every fourth century.
module HarvestDay
  extend RTR::Annotate

  LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31].freeze

  def self.noon(year, month, day, leap)
    length = month == 2 && leap ? 29 : LENGTHS[month - 1]
    month, day = month + 1, day - length if day > length
    Time.local(year, month, day, 12)
  end

  # fails: HarvestDay.at  by: HarvestDay.at(2000, 2, 29)
  type '(Integer y { 1970 <= y <= 2400 }, Integer m { 1 <= m <= 12 }, Integer d { 1 <= d <= 31 && Date.valid_date?(y, m, d) }) -> Time r { r.month == m && r.day == d }'
  def self.at(year, month, day) = noon(year, month, day, year % 4 == 0 && year % 100 != 0)

  # holds: HarvestDay.at_fixed  twin: Date.leap?(year) ~> false
  type '(Integer y { 1970 <= y <= 2400 }, Integer m { 1 <= m <= 12 }, Integer d { 1 <= d <= 31 && Date.valid_date?(y, m, d) }) -> Time r { r.month == m && r.day == d }'
  def self.at_fixed(year, month, day) = noon(year, month, day, Date.leap?(year))
end
