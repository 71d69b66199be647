# frozen_string_literal: false

class Integer
  def -@ = 0 - self
  def ~ = -1 - self
  def ===(other) = self == other
  def succ = self + 1
  alias next succ
  def pred = self - 1
  def even? = self % 2 == 0
  def odd? = self % 2 == 1
  def integer? = true
  def to_i = self
  alias to_int to_i
  alias ord to_i
  alias numerator to_i
  def denominator = 1
  def size = __unknown(:integer, :size, self).tap { |bytes| __assume(bytes >= 4) }
  def to_f = __float(self)
  def to_r = __exact(self)
  def div(other) = Integer === other ? self / other : __divide_down(other)
  def &(other) = __and(self, __bits(other))
  def |(other) = self + __bits(other) - __and(self, other)
  def ^(other) = self + __bits(other) - (2 * __and(self, other))
  def <<(count) = __shift(self, __integer(count))
  def >>(count) = __shift(self, -__integer(count))

  def [](position)
    Integer === position ? (position < 0 ? 0 : (self >> position) % 2) : __unsupported("takes a range of bits")
  end

  def allbits?(mask) = self & __integer(mask) == __integer(mask)
  def anybits?(mask) = self & __integer(mask) != 0
  def nobits?(mask) = self & __integer(mask) == 0
  def ceildiv(other) = Numeric === other ? -div(-__real(other)) : __unsupported("passes `ceildiv` no number")
  def floor(digits = 0) = __small_int(digits) >= 0 ? self : __to_digits(self, digits) { |scaled| __floor(scaled) }
  def ceil(digits = 0) = -(-self).floor(digits)
  def truncate(digits = 0) = self < 0 ? ceil(digits) : floor(digits)
  def lcm(other) = gcd(other) == 0 ? 0 : (self * other).abs / gcd(other)
  def coerce(other) = Integer === other ? [other, self] : [__real(other).to_f, to_f]

  def fdiv(other)
    exact = abs <= 2**53 && (Float === other || (Integer === other && other.abs <= 2**53))
    exact || __real_floats? ? to_f / other : __unknown(:float, :fdiv, self, __real(other))
  end

  def **(other)
    return __float_power(self, other) if Float === other

    __unsupported("takes a power that may not be whole") unless Integer === __real(other)
    return __power(self, -other) if other < 0 && abs == 1

    __computable(abs > 1 && other.abs > (abs < 18_446_744_073_709_551_616 ? 65_536 : 1))
    other >= 0 ? __power(self, other) : 1r / __power(self, -other)
  end

  def pow(exponent, modulus = __none)
    return self**exponent unless __given?(modulus)
    if Integer === exponent && exponent < 0
      raise RangeError, "pow with a modulus needs an exponent that is not negative"
    end

    raise TypeError, "pow with a modulus needs Integers" unless Integer === exponent && Integer === modulus

    __power(self, exponent) % modulus
  end

  def gcd(other)
    raise TypeError, "not an integer" unless Integer === other
    return other == 0 ? abs : other.gcd(self % other) if __constant?(self, other)

    one = abs
    other = other.abs
    divisor = __unknown(:integer, :gcd, one, other)
    __assume(other == 0 ? divisor == one : divisor == __unknown(:integer, :gcd, other, one % other))
    __assume(other == 0 || one % other != 0 || divisor == other)
    __assume(other == 0 || (divisor >= 1 && divisor <= other && (one == 0 || divisor <= one)))
    divisor
  end

  def bit_length
    size = self < 0 ? ~self : self
    return size == 0 ? 0 : (size / 2).bit_length + 1 if __constant?(size)

    length = __unknown(:integer, :bit_length, size)
    __assume(length >= 0 && size < __power(2, length) && (length == 0 || 2 * size >= __power(2, length)))
    length
  end

  def digits(base = 10)
    __unsupported("takes digits in a base that is not an Integer") unless Integer === base
    __unsupported("takes the digits of a negative number in an invalid base") if self < 0 && base < 2
    raise ArgumentError, "invalid radix" if base < 2
    raise Math::DomainError, "out of domain" if self < 0

    found = [self % base]
    rest = self / base
    while rest > 0
      found << (rest % base)
      rest /= base
    end
    found
  end

  def to_s(base = 10)
    base = __small_int(base)
    raise ArgumentError, "invalid radix" if base < 2 || base > 36

    text = base == 10 ? __digits(abs) : __unknown(:string, :digits, abs, base)
    __assume(!text.empty?)
    [1, 2, 3, 4, 6, 8, 16].each { __assume((text.size <= _1) == (abs < base**_1)) } if base != 10 && __constant?(base)
    self < 0 ? "-#{text}" : text
  end
  alias inspect to_s

  def chr
    raise RangeError, "out of char range" if self < 0 || (self > 255 && __some(:boolean))
    return __character(self) if self < 128

    __foreign(nil) || __unsupported("makes a String that is binary, or in the default encoding")
  end

  def times
    return __enum(self, :times) unless block_given?

    index = 0
    while index < self
      yield index
      index += 1
    end
    self
  end

  def upto(limit)
    return __enum(self, :upto, limit) unless block_given?

    current = self
    until current > limit
      yield current
      current += 1
    end
    self
  end

  def downto(limit)
    return __enum(self, :downto, limit) unless block_given?

    current = self
    until current < limit
      yield current
      current -= 1
    end
    self
  end

  def self.sqrt(number)
    raise Math::DomainError, "out of domain" if __integer(number) < 0

    root = __unknown(:integer, :isqrt, __integer(number))
    __assume(root >= 0 && root * root <= number && number < (root + 1) * (root + 1))
    root
  end

  def round(digits = 0, half: :up)
    __half(half)
    __small_int(digits) >= 0 ? self : __to_digits(self, digits) { |scaled| __round(scaled, half) }
  end
end
