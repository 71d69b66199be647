# frozen_string_literal: false

class Float
  def -@ = __negated(self)
  def ===(other) = self == other
  def eql?(other) = Float === other && self == other
  def nan? = __nan?(self)
  def finite? = !__nan?(self) && !__infinite?(self)
  def infinite? = __infinite?(self) ? self <=> 0 : nil
  def abs = __sign_bit?(self) ? -self : self
  alias magnitude abs
  def to_f = self
  def to_i = to_r.to_i
  alias to_int to_i
  def quo(other) = self / other
  alias fdiv quo
  def **(other) = __float_power(self, __real(other))
  alias pow **
  def coerce(other) = [__real(other).to_f, self]
  def floor(digits = 0) = digits == 0 ? __floor(to_r) : __near(:floor, digits)
  def ceil(digits = 0) = digits == 0 ? -__floor(-to_r) : __near(:ceil, digits)
  def truncate(digits = 0) = digits == 0 ? to_i : __near(:truncate, digits)
  def round(digits = 0, half: :up) = digits == 0 ? __round(to_r, half) : __near(half == :up ? :round : :round_otherwise, digits)

  def to_r
    raise FloatDomainError, "NaN or Infinity" unless finite?

    __exact(self)
  end

  def to_s
    text = __unknown(:string, :float_to_s, self)
    __assume(text.size >= 3)
    text
  end
  alias inspect to_s

  def divmod(other)
    raise ZeroDivisionError, "divided by 0" if __real(other) == 0
    return [(self / other).floor, self % other] if __real_floats?

    __unsupported("divides a Float that may be huge with `divmod`") unless abs <= 2**50 && Integer === other && other.abs <= 2**50
    [__floor(to_r / other), self % other]
  end
end

module Kernel
  # A Float rounded to some decimal places is near it, and between the Integers around it.
  def __near(name, digits)
    __unsupported("rounds a Float to tens or more") unless Integer === digits && digits > 0
    return self unless finite?

    rounded = __some(:float)
    error = __constant?(digits) && digits <= 6 && abs <= 2**20 ? (name == :round ? 6r : 11r) / (10**(digits + 1)) : 1
    __assume(rounded.finite? && (rounded.to_r - to_r).abs <= error + (to_r.abs / (2**40)))
    __assume(abs > 2**30 || (rounded >= floor && rounded <= ceil))
    rounded
  end

  def __float_power(base, exponent)
    if __real_floats? && Integer === exponent && __constant?(exponent)
      return __float(__exact(base)**exponent)
    end

    whole = Integer === exponent || (Float === exponent && exponent.finite? && exponent == exponent.floor)
    __unsupported("takes a power that may be a Complex") if base < 0 && !whole
    power = __unknown(:float, :pow, base.to_f, exponent.to_f)
    __assume(power >= 0) if (base > 0 || (exponent == 2 && !base.to_f.nan?)) && !exponent.to_f.nan?
    power
  end
end
