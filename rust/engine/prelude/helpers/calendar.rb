# frozen_string_literal: false

# What the models of Dates and Times share.
module Kernel
  # The first day of the Gregorian calendar.
  def __reform = 2_299_161

  def __date(type, day)
    __unsupported("makes a DateTime of a day alone") if type <= DateTime
    __allocate(type).tap { |date| __set(date, :@__day, day) }
  end

  def __date_time(type, day, time, nanoseconds, offset)
    date = __allocate(type)
    __set(date, :@__day, day)
    __set(date, :@__time, time)
    __set(date, :@__nanoseconds, nanoseconds)
    __set(date, :@__offset, offset)
    date
  end

  def __on_day(day, time = __time_of_day(self))
    return __date(__class(self), day) unless DateTime === self

    __date_time(__class(self), day, time, __nanoseconds(self), __zone_offset(self))
  end

  def __time_of_day(date) = __clock_field(date, :@__time, 0, 86_399)
  def __nanoseconds(date) = __clock_field(date, :@__nanoseconds, 0, 999_999_999)
  def __zone_offset(date) = __clock_field(date, :@__offset, -86_400, 86_400)

  # A DateTime that is built from a day alone has none of these set.
  def __clock_field(date, name, least, most)
    number = (DateTime === date && __get(date, name)) || 0
    __assume(number >= least && number <= most)
    number
  end

  # In days, as a Rational.
  def __moment(date)
    seconds = __time_of_day(date) - __zone_offset(date) + (__nanoseconds(date).to_r / 1_000_000_000)
    __get(date, :@__day) + (seconds / 86_400)
  end

  def __whole(count)
    raise TypeError, "expected numeric" if count.nil? || String === count

    Integer === count ? count : __unsupported("counts days, months or years by something that is not an Integer")
  end

  def __years(count) = Integer === count ? count : __unsupported("counts years by something that is not an Integer")
  def __day_count(count) = DateTime === self && Rational === count ? count : __whole(count)

  def __days_on(count)
    return __seconds_on(count * 86_400) if Rational === __day_count(count)

    unless __constant?(@__day, count)
      year, month, day = __civil_parts(@__day)
      same_month = year != 1582 && day + count >= 1 && day + count <= __month_size(year, month)
      __name_day(@__day + count, year, month, day + count) if same_month
    end
    __on_day(@__day + count)
  end

  def __seconds_on(seconds)
    __unsupported("moves a DateTime by part of a second") unless seconds == seconds.floor
    days, time = (__time_of_day(self) + seconds.floor).divmod(86_400)
    __on_day(@__day + days, time)
  end

  def __months_on(count)
    year, month, day = __civil(@__day)
    year, month = ((year * 12) + month - 1 + count).divmod(12)
    day = __least(day, __month_size(year, month + 1))
    # Of the days that the reform left out, each gives way to the last before them.
    __on_day(__valid_day(year, month + 1, day) || __valid_day(1582, 10, 4))
  end

  def __month_size(year, month)
    return [4, 6, 9, 11].include?(month) ? 30 : 31 unless month == 2

    year % 4 == 0 && (year < 1582 || year % 100 != 0 || year % 400 == 0) ? 29 : 28
  end

  # Years are counted from March, so that a leap day comes last.
  def __day_number(year, month, day)
    years = month < 3 ? year - 1 : year
    julian = (365 * years) + (years / 4) + (((153 * (month < 3 ? month + 9 : month - 3)) + 2) / 5) + day + 1_721_117
    is_gregorian = year > 1582 || (year == 1582 && (month > 10 || (month == 10 && day >= 15)))
    is_gregorian ? julian - (years / 100) + (years / 400) + 2 : julian
  end

  def __skipped?(year, month, day) = year == 1582 && month == 10 && day > 4 && day < 15

  # The day number, or nil if there is no such day.
  def __valid_day(year, month, day)
    plain = [year, month, day].all?(Integer) && month.abs < 2**30 && day.abs < 2**30
    __unsupported("names a day by something other than small Integers") unless plain
    month += 13 if month < 0
    return if month < 1 || month > 12

    __unsupported("counts back across the reform of the calendar") if day < 0 && year == 1582
    day += __month_size(year, month) + 1 if day < 0
    return if day < 1 || day > __month_size(year, month) || __skipped?(year, month, day)

    __name_day(__day_number(year, month, day), year, month, day)
  end

  def __checked_day(year, month, day, start)
    __unsupported("uses a calendar other than the default") unless __real?(start) && start == __reform
    __valid_day(year, month, day) || raise(Date::Error, "invalid date")
  end

  def __name_day(number, year, month, day)
    known = __civil_parts(number)
    __assume(known[0] == year && known[1] == month && known[2] == day)
    number
  end

  def __civil_parts(number)
    return __civil_constant(number) if __constant?(number)

    [__unknown(:integer, :year, number), __unknown(:integer, :month, number), __unknown(:integer, :day, number)]
  end

  # The year, the month and the day.
  def __civil(number)
    year, month, day = __civil_parts(number)
    __assume(month >= 1 && month <= 12 && day >= 1 && day <= __month_size(year, month) && !__skipped?(year, month, day))
    __assume(__day_number(year, month, day) == number)
    [year, month, day]
  end

  # As Richards gives it, in the Explanatory Supplement to the Astronomical Almanac.
  def __civil_constant(number)
    shifted = number + 1401 + (number >= __reform ? ((((4 * number) + 274_277) / 146_097) * 3 / 4) - 38 : 0)
    years, quarters = ((4 * shifted) + 3).divmod(1461)
    months, fifths = ((5 * (quarters / 4)) + 2).divmod(153)
    month = ((months + 2) % 12) + 1
    [years - 4716 + (month < 3 ? 1 : 0), month, (fifths / 5) + 1]
  end

  # The seconds since midnight, and the nanoseconds.
  def __clock_time(hour, minute, second)
    exact = Integer === hour && Integer === minute && (Integer === second || Rational === second)
    second, nanoseconds = __round(second * 1_000_000_000, :up).divmod(1_000_000_000) if exact && second >= 0
    unless nanoseconds && hour.between?(0, 23) && minute.between?(0, 59) && second < 60
      __unsupported("names a time of day that may wrap round")
    end
    [(hour * 3600) + (minute * 60) + second, nanoseconds]
  end

  def __whole_offset(days)
    seconds = days * 86_400 if Integer === days || Rational === days
    seconds && seconds == seconds.floor && days.abs <= 1 ? seconds.floor : __unsupported("names a zone in an odd way")
  end

  def __calendar(part, moment, least, most)
    number = __unknown(:integer, part, moment)
    __assume(number >= least && number <= most)
    number
  end

  # Each reading is a new unknown. A counterexample cannot choose it.
  def __clock(kind) = __chance("reads the clock").then { __some(kind) }
end
