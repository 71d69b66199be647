# frozen_string_literal: false

class Numeric
  def +@ = self
  def zero? = __equal?(self, 0)
  def nonzero? = __send(self, :zero?) ? nil : self
  def positive? = __send(self, :>, 0) ? true : false
  def negative? = __send(self, :<, 0) ? true : false
  def integer? = false
  def finite? = true
  def infinite? = nil
  def real? = true
  def real = self
  def dup = self
  def to_int = __send(self, :to_i)
  def abs = __real(self) < 0 ? -self : self
  alias magnitude abs
  def abs2 = __real(self) * self
  def modulo(other) = __real(self) % other
  def %(other) = __real(self) - (__real(other) * div(other))
  def eql?(other) = __identical?(__class(self), __class(other)) && __real(self) == other
  def fdiv(other) = __real(self).to_f / __real(other)
  def quo(other) = Float === __real(other) ? fdiv(other) : to_r / other

  def div(other)
    raise ZeroDivisionError, "divided by 0" if __real(other) == 0

    (__real(self) / other).floor
  end

  def divmod(other)
    __unsupported("divides by a Float with `divmod`") if Float === other
    [div(other), self % other]
  end

  def remainder(other)
    __unsupported("takes a remainder with a Float") if Float === self || Float === other
    rest = __real(self) % other
    rest != 0 && (self < 0) != (other < 0) ? rest - other : rest
  end

  def step(limit = nil, stride = 1, by: stride, to: limit)
    __unsupported("steps by something other than Integers") unless Integer === self && Integer === by && (to.nil? || Integer === to)
    raise ArgumentError, "step can't be 0" if by == 0
    return __enum(self, :step, to, by) unless block_given?

    current = self
    while to.nil? || (by > 0 ? current <= to : current >= to)
      yield current
      current += by
    end
    self
  end
end

module Kernel
  def __real(value)
    return value if __real?(value)
    raise TypeError, "nil can't be coerced into a number" if value.nil?

    __unsupported("computes with a number whose class has no model")
  end

  # Rounds an exact number to an Integer.
  def __round(number, half)
    low = __floor(number)
    excess = (number - low) * 2
    return excess < 1 ? low : low + 1 unless excess == 1
    return low + (low % 2) if half == :even

    __unsupported("rounds halves in a way that has no model") unless half.nil? || half == :up || half == :down
    (number > 0) == (half != :down) ? low + 1 : low
  end

  # Yields the number scaled so that its last kept digit is the units, and scales the result back.
  def __to_digits(number, digits)
    __unsupported("rounds to a number of digits that is not a small Integer") unless Integer === digits && digits.abs <= 15
    return yield(number) if digits == 0

    scale = __power(10, digits.abs)
    digits > 0 ? __exact(yield(number * scale)) / scale : yield(__exact(number) / scale) * scale
  end
end
