# frozen_string_literal: false

# What the models of numbers share.
module Kernel
  # A Rational as a Float, by a way that need not agree with `Rational#to_f` in the last place.
  def __float_by(way, number)
    return number.to_f if __real_floats?

    near = __unknown(:rational, way, number)
    __assume((near - number).abs <= number.abs / (2**51))
    near.to_f
  end

  # A Float rounded to some decimal places is near it, and between the Integers around it.
  def __near(name, digits)
    __unsupported("rounds a Float to tens or more") unless Integer === digits && __small_int(digits) > 0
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

  def __divide_down(other)
    raise ZeroDivisionError, "divided by 0" if __real(other) == 0

    (self / other).floor
  end

  def __bits(value)
    return value if Integer === value

    __real(value)
    raise TypeError, "can't be coerced into Integer"
  end

  def __shift(number, count)
    __computable(count > 65_536)
    count >= 0 ? number * __power(2, count) : number / __power(2, -count)
  end

  def __operand(number)
    raise TypeError, "can't convert into Float" if number.nil? || String === number

    __unsupported("passes Math an Integer that may be huge") if Integer === number && number.abs > 2**1000
    __real(number).to_f
  end

  def __in_domain(number)
    x = __operand(number)
    raise Math::DomainError, "Numerical argument is out of domain" if x < 0

    x
  end

  def __logarithm(name, number)
    if Integer === number && number > 2**1000
      return __unknown(:float, :huge_logarithm, name, number).tap { |result| __assume(result.finite? && result > 0) }
    end

    x = __in_domain(number)
    __unsupported("takes the logarithm of zero") if __real_floats? && x == 0
    result = __math(name, x)
    __assume(x.nan? || ((x >= 1 ? result >= 0 : result < 0) && result.finite? == (x.finite? && x > 0)))
    result
  end

  def __wave(name, x)
    result = __math(name, x)
    __assume(x.finite? ? result >= -1 && result <= 1 : result.nan?)
    result
  end

  def __real(value)
    return value if __real?(value)

    __refuse_nil("nil can't be coerced into a number") if value.nil?

    __unsupported("computes with a number whose class has no model")
  end

  def __half(mode)
    known = mode.nil? || mode == :up || mode == :even || mode == :down
    __unsupported("rounds halves in a way that has no model") unless known
  end

  # Rounds an exact number to an Integer.
  def __round(number, half)
    low = __floor(number)
    excess = (number - low) * 2
    return excess < 1 ? low : low + 1 unless excess == 1
    return low + (low % 2) if half == :even

    (number > 0) == (half != :down) ? low + 1 : low
  end

  # Yields the number scaled so that its last kept digit is the units, and scales the result back.
  def __to_digits(number, digits)
    unless Integer === digits && digits.abs <= 15
      __unsupported("rounds to a number of digits that is not a small Integer")
    end
    return yield(number) if digits == 0

    scale = __power(10, digits.abs)
    digits > 0 ? __exact(yield(number * scale)) / scale : yield(__exact(number) / scale) * scale
  end

  def __arc(name, x)
    raise Math::DomainError, "Numerical argument is out of domain" if x.abs > 1

    angle = __unknown(:float, name, x)
    __assume(x.nan? ? angle.nan? : angle.abs <= 4 && (name == :asin || angle >= 0))
    angle
  end
end
