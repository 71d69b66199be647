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
  def coerce(other) = [__real(other).to_f, self]
  def floor(digits = 0) = digits == 0 ? __floor(to_r) : __near(:floor, digits)
  def ceil(digits = 0) = digits == 0 ? -__floor(-to_r) : __near(:ceil, digits)
  def truncate(digits = 0) = digits == 0 ? to_i : __near(:truncate, digits)

  def to_r
    raise FloatDomainError, "NaN or Infinity" unless finite?

    __exact(self)
  end

  def to_s
    digits = __float_digits(self)
    return digits if digits

    text = __unknown(:string, :float_to_s, self)
    __assume(text.size >= 3)
    text
  end
  alias inspect to_s

  def divmod(other)
    raise ZeroDivisionError, "divided by 0" if __real(other) == 0
    return [(self / other).floor, self % other] if __real_floats?

    unless abs <= 2**50 && Integer === other && other.abs <= 2**50
      __unsupported("divides a Float that may be huge with `divmod`")
    end
    [__floor(to_r / other), self % other]
  end

  def round(digits = 0, half: :up)
    __half(half)
    Integer === digits && digits == 0 ? __round(to_r, half) : __near(half == :up ? :round : :round_otherwise, digits)
  end
end
