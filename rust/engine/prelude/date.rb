# frozen_string_literal: false

# A Date is its Julian day number, in the default calendar, which is Julian until October 1582.
# A DateTime also has the seconds and nanoseconds since its midnight, and the seconds by which it is ahead of UTC.
class Date
  def self.today = __date(self, __clock(:integer))
  def self.leap?(year) = Integer === year ? year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) : __whole(year)
  def self.gregorian_leap?(year) = Date.leap?(year)
  def jd = @__day
  def wday = (@__day + 1) % 7
  def cwday = (@__day % 7) + 1
  def sunday? = (@__day + 1) % 7 == 0
  def monday? = (@__day + 1) % 7 == 1
  def tuesday? = (@__day + 1) % 7 == 2
  def wednesday? = (@__day + 1) % 7 == 3
  def thursday? = (@__day + 1) % 7 == 4
  def friday? = (@__day + 1) % 7 == 5
  def saturday? = (@__day + 1) % 7 == 6
  def year = __civil(@__day)[0]
  def month = __civil(@__day)[1]
  alias mon month
  def day = __civil(@__day)[2]
  alias mday day
  def cweek = __calendar(:cweek, @__day, 1, 53)
  def start = __reform.to_f
  def leap? = __month_size(__civil(@__day)[0], 2) == 29
  def to_date = self
  def to_s = __some(:string)
  alias inspect to_s
  alias iso8601 to_s
  def strftime(template = "%F") = __formatted_time(template)
  def +(other) = __days_on(other)
  def -(other) = Date === other ? __moment(self) - __moment(other) : __days_on(-__day_count(other))
  def next_day(days = 1) = __days_on(days)
  def prev_day(days = 1) = __days_on(-__day_count(days))
  def succ = __days_on(1)
  alias next succ
  def >>(other) = __months_on(__whole(other))
  def <<(other) = __months_on(-__whole(other))
  def next_month(months = 1) = __months_on(__whole(months))
  def prev_month(months = 1) = __months_on(-__whole(months))
  def next_year(years = 1) = __months_on(12 * __years(years))
  def prev_year(years = 1) = __months_on(-12 * __years(years))

  def yday
    number = @__day - __day_number(__civil(@__day)[0], 1, 1) + 1
    __assume(number >= 1 && number <= 366)
    number
  end

  def initialize(year = -4712, month = 1, day = 1, start = __reform)
    @__day = __checked_day(year, month, day, start)
    self
  end

  def self.civil(year = -4712, month = 1, day = 1, start = __reform)
    __date(self, __checked_day(year, month, day, start))
  end

  def self.valid_date?(year, month, day) = !__valid_day(year, month, day).nil?
  def self.valid_civil?(year, month, day) = !__valid_day(year, month, day).nil?

  def <=>(other)
    return __moment(self) <=> __moment(other) if Date === other

    __unsupported("compares a Date with something else") unless other.nil?
    nil
  end
end

class DateTime
  def hour = __time_of_day(self) / 3600
  def min = __time_of_day(self) / 60 % 60
  alias minute min
  def sec = __time_of_day(self) % 60
  alias second sec
  def sec_fraction = __nanoseconds(self).to_r / 1_000_000_000
  def offset = __zone_offset(self).to_r / 86_400
  def to_date = __date(Date, @__day)
  def to_datetime = self
  def to_s = __some(:string)
  alias iso8601 to_s
  def strftime(template = "%F") = __formatted_time(template)

  def self.civil(year = -4712, month = 1, day = 1, hour = 0, minute = 0, second = 0, offset = 0, start = __reform)
    day = __checked_day(year, month, day, start)
    __date_time(self, day, *__clock_time(hour, minute, second), __whole_offset(offset))
  end

  def self.new(*parts)
    __identical?(self, DateTime) ? DateTime.civil(*parts) : __unsupported("makes a DateTime of a subclass")
  end
end
