# frozen_string_literal: false

# A Date is its Julian day number. A DateTime has more to it, so only its calendar is modelled.
class Date
  def self.today = __date(self, __clock(:integer))
  def self.leap?(year) = Integer === year ? year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) : __days(year)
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
  def year = __unknown(:integer, :year, @__day)
  def month = __calendar(:month, @__day, 1, 12)
  alias mon month
  def day = __calendar(:day, @__day, 1, 31)
  alias mday day
  def yday = __calendar(:yday, @__day, 1, 366)
  def cweek = __calendar(:cweek, @__day, 1, 53)
  def to_date = self
  def to_s = __some(:string)
  alias inspect to_s
  alias iso8601 to_s
  def +(other) = __date(__class(self), __day(self) + __days(other))
  def -(other) = Date === other ? (__day(self) - __day(other)).to_r : __date(__class(self), __day(self) - __days(other))
  def next_day(days = 1) = __date(__class(self), __day(self) + __days(days))
  def prev_day(days = 1) = __date(__class(self), __day(self) - __days(days))
  def succ = __date(__class(self), __day(self) + 1)
  alias next succ

  def <=>(other)
    return __day(self) <=> __day(other) if Date === other

    __unsupported("compares a Date with something else") unless other.nil?
    nil
  end
end

module Kernel
  def __day(date) = DateTime === date ? __unsupported("computes with a DateTime") : __get(date, :@__day)

  def __date(type, day)
    __unsupported("makes a DateTime") unless __identical?(type, Date)
    __allocate(Date).tap { |date| __set(date, :@__day, day) }
  end

  def __days(count)
    raise TypeError, "expected numeric" if count.nil? || String === count

    Integer === count ? count : __unsupported("moves a Date by something that is not an Integer")
  end

  def __calendar(part, moment, least, most)
    number = __unknown(:integer, part, moment)
    __assume(number >= least && number <= most)
    number
  end

  # Each reading is a new unknown. A counterexample cannot choose it.
  def __clock(kind) = __concrete? ? __unsupported("reads the clock") : __some(kind)
end
