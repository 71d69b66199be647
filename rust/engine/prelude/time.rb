# frozen_string_literal: false

# A Time is an exact number of seconds since the epoch. Its parts are any valid ones, unless it was made of them.
class Time
  def self.now = __time(self, __clock(:rational))
  def self.at(seconds) = __time(self, __seconds(seconds))
  def self.utc(year, *parts) = __time_of_parts(self, true, year, *parts)
  def self.gm(year, *parts) = __time_of_parts(self, true, year, *parts)
  def self.local(year, *parts) = __time_of_parts(self, false, year, *parts)
  def self.mktime(year, *parts) = __time_of_parts(self, false, year, *parts)
  def to_r = @__instant
  def to_i = @__instant.floor
  def to_f = __float_seconds(@__instant)
  def year = __wall_part(:time_year)
  def month = __calendar(:time_month, @__wall_clock, 1, 12)
  alias mon month
  def day = __calendar(:time_day, @__wall_clock, 1, 31)
  alias mday day
  def wday = __calendar(:wday, @__wall_clock, 0, 6)
  def yday = __calendar(:yday, @__wall_clock, 1, 366)
  def hour = __calendar(:hour, @__wall_clock, 0, 23)
  def min = __calendar(:min, @__wall_clock, 0, 59)
  def sec = __calendar(:sec, @__wall_clock, 0, 60)
  def subsec = @__instant == @__instant.floor ? 0 : @__instant - @__instant.floor
  def usec = ((@__instant - @__instant.floor) * 1_000_000).floor
  def nsec = ((@__instant - @__instant.floor) * 1_000_000_000).floor
  def utc_offset = __presume(:plain_zone).then { __calendar(:utc_offset, @__wall_clock, -86_399, 86_399) }
  def utc? = __some(:boolean)
  def zone = __presume(:plain_zone).then { __some(:boolean) ? __some(:string) : nil }
  def getutc = __time(__class(self), @__instant)
  alias getgm getutc
  alias getlocal getutc
  def floor = __time(__class(self), @__instant.floor.to_r)
  def ceil = __time(__class(self), @__instant.ceil.to_r)
  def round = __time(__class(self), (@__instant + 0.5r).floor.to_r)
  def eql?(other) = Time === other && @__instant == __get(other, :@__instant)
  def hash = __some(:integer)
  def strftime(template) = __formatted_time(template)
  def to_s = __some(:string)
  alias inspect to_s
  def +(other) = __time(__class(self), @__instant + __seconds(other))

  def utc
    __unsupported("changes the zone of a frozen Time") if __frozen?(self)
    @__wall_clock = __some(:integer)
    self
  end

  def localtime
    __varies("depends on the local time zone")
    utc
  end

  def -(other)
    if Time === other
      __float_seconds(@__instant - __get(other, :@__instant))
    else
      __time(__class(self), @__instant - __seconds(other))
    end
  end

  def <=>(other)
    return @__instant <=> __get(other, :@__instant) if Time === other

    __unsupported("compares a Time with something else") unless other.nil? || __real?(other)
    nil
  end
end

module Kernel
  def __time(type, instant)
    time = __allocate(type)
    __set(time, :@__instant, instant)
    __set(time, :@__wall_clock, __some(:integer))
    time
  end

  def __time_of_parts(type, is_utc, year, month = 1, day = 1, hour = 0, minute = 0, second = 0, *others)
    __varies("depends on the local time zone") unless is_utc
    is_whole = [year, month, day, hour, minute, second].all?(Integer) && others.empty?
    __unsupported("names a time by something other than six Integers") unless is_whole
    is_usual = year.abs < 1_000_000 && month.between?(1, 12) && day.between?(1, 31) && hour.between?(0, 23) &&
               minute.between?(0, 59) && second.between?(0, 59)
    return __unusual_time(type) unless is_usual
    return __time(type, __some(:rational)) unless year > 1582

    seconds = ((__day_number(year, month, day) - 2_440_588) * 86_400) + (hour * 3600) + (minute * 60) + second
    time = __time(type, is_utc ? seconds.to_r : __some(:integer).to_r)
    # A local time that the clocks skip is taken as the one that follows it.
    if day <= __month_size(year, month) && (is_utc || (hour <= 20 && __longest_skip <= 3 * 3600))
      __assume(time.__wall_part(:time_year) == year && time.__wall_part(:time_month) == month)
      __assume(time.__wall_part(:time_day) == day && (!is_utc || time.__wall_part(:hour) == hour))
    end
    time
  end

  def __wall_part(name) = __unknown(:integer, name, @__wall_clock)

  def __unusual_time(type)
    raise ArgumentError, "argument out of range" if __some(:boolean)
    raise RangeError, "integer too big" if __some(:boolean)

    __time(type, __some(:rational))
  end

  def __seconds(count)
    raise TypeError, "can't convert into an exact number" if count.nil? || String === count

    __real?(count) ? count.to_r : __unsupported("moves a Time by something that is not a number")
  end

  # Ruby may round the nanoseconds before it divides them.
  def __float_seconds(seconds)
    return __float_by(:nanoseconds, seconds) if __real_floats? || !__constant?(seconds)

    nanoseconds = seconds * 1_000_000_000
    return seconds.to_f if nanoseconds.denominator != 1 || (seconds.denominator == 1 && nanoseconds.abs < 2**62)

    nanoseconds.numerator.to_f / 1e9
  end

  # A very wide field is an error.
  def __formatted_time(template)
    template = __to_str(template)
    __unsupported("formats a time in a way that is not known") if template.match?(/[0-9]{3}|\0/)
    template.include?("%") ? __some(:string) : template + ""
  end
end
