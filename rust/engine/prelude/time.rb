# frozen_string_literal: false

# A Time is an exact number of seconds since the epoch. Its zone is not modelled, so its parts may be any valid ones.
class Time
  def self.now = __time(self, __clock(:rational))
  def self.at(seconds) = __time(self, __seconds(seconds))
  def to_r = @__instant
  def to_i = @__instant.floor
  def to_f = __float_seconds(@__instant)
  def year = __some(:integer)
  def month = __calendar(:month, __some(:integer), 1, 12)
  alias mon month
  def day = __calendar(:day, __some(:integer), 1, 31)
  alias mday day
  def wday = __calendar(:wday, __some(:integer), 0, 6)
  def yday = __calendar(:yday, __some(:integer), 1, 366)
  def hour = __calendar(:hour, __some(:integer), 0, 23)
  def min = __calendar(:min, __some(:integer), 0, 59)
  def sec = __calendar(:sec, __some(:integer), 0, 60)
  def subsec = @__instant == @__instant.floor ? 0 : @__instant - @__instant.floor
  def usec = ((@__instant - @__instant.floor) * 1_000_000).floor
  def nsec = ((@__instant - @__instant.floor) * 1_000_000_000).floor
  def utc_offset = __calendar(:utc_offset, __some(:integer), -86_399, 86_399)
  def utc? = __some(:boolean)
  def zone = __some(:boolean) ? __some(:string) : nil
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

  # The zone is not kept, but changing it is a write.
  def utc
    __unsupported("changes the zone of a frozen Time") if __frozen?(self)
    @__utc = true
    self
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
  def __time(type, instant) = __allocate(type).tap { |time| __set(time, :@__instant, instant) }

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
