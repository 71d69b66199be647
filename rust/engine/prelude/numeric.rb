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
  def imaginary = 0
  alias imag imaginary
  def conj = self
  def dup = self
  def clone = self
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

  def step(limit = __none, stride = __none, by: __none, to: __none)
    __unsupported("repeats an argument") if (__given?(limit) && __given?(to)) || (__given?(stride) && __given?(by))
    to = __given?(limit) ? limit : nil unless __given?(to)
    by = __given?(stride) ? stride : 1 unless __given?(by)
    unless Integer === self && Integer === by && (to.nil? || Integer === to)
      __unsupported("steps by something other than Integers")
    end
    raise ArgumentError, "step can't be 0" if by == 0
    return __steps(self, to, by) unless block_given?

    current = self
    while to.nil? || (by > 0 ? current <= to : current >= to)
      yield current
      current += by
    end
    self
  end
end
