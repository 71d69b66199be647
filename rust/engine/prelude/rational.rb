# frozen_string_literal: false

class Rational
  def -@ = 0 - self
  def numerator = __numerator(self)
  def denominator = __denominator(self)
  def to_r = self
  def to_f = __float(self)
  def to_i = self < 0 ? -__floor(-self) : __floor(self)
  def to_s = "#{numerator}/#{denominator}"
  def inspect = "(#{self})"
  def quo(other) = self / other
  def fdiv(other) = __real(other) == 0 ? to_f / 0.0 : (self / other).to_f
  def coerce(other) = Float === __real(other) ? [other, to_f] : [other.to_r, self]
  def floor(digits = 0) = __to_digits(self, digits) { |scaled| __floor(scaled) }
  def ceil(digits = 0) = -(-self).floor(digits)
  def truncate(digits = 0) = self < 0 ? ceil(digits) : floor(digits)
  def round(digits = 0, half: :up) = __half(half).then { __to_digits(self, digits) { __round(_1, half) } }

  def **(other)
    unless Integer === other && __constant?(other)
      __unsupported("takes a power of a Rational that is not a small Integer")
    end
    product = 1r
    other.abs.times { product *= self }
    other < 0 ? 1r / product : product
  end
end
