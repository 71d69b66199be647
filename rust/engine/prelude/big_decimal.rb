# frozen_string_literal: false

# An exact amount.
# `@__oddity` is 1 for Infinity, -1 for -Infinity and 2 for NaN.
class BigDecimal
  def nan? = @__oddity == 2
  def infinite? = @__oddity.abs == 1 ? @__oddity : nil
  def finite? = @__oddity != 2 && @__oddity.abs != 1
  def zero? = __send(self, :finite?) && @__amount == 0
  def nonzero? = __send(self, :zero?) ? nil : self
  def +@ = self
  def -@ = __oddity(self) == 0 ? __decimal(-__amount(self)) : __odd_decimal
  def abs = __oddity(self) == 0 ? __decimal(__amount(self).abs) : __odd_decimal
  def +(other) = __both_finite?(other) ? __decimal(__amount(self) + __amount(other)) : __odd_decimal
  def -(other) = __both_finite?(other) ? __decimal(__amount(self) - __amount(other)) : __odd_decimal
  def *(other) = __both_finite?(other) ? __decimal(__amount(self) * __amount(other)) : __odd_decimal
  def %(other) = __decimal(__amount(self) % __amount(other))
  alias modulo %
  def ==(other) = !__no_number?(other) && __decimal_order(other) == 0
  alias === ==
  def <=>(other) = __no_number?(other) ? nil : __decimal_order(other)
  def <(other) = __ordered?(other) && __sign(__send(self, :<=>, other)) < 0
  def <=(other) = __ordered?(other) && __sign(__send(self, :<=>, other)) <= 0
  def >(other) = __ordered?(other) && __sign(__send(self, :<=>, other)) > 0
  def >=(other) = __ordered?(other) && __sign(__send(self, :<=>, other)) >= 0

  def coerce(other)
    return [other, self] if BigDecimal === other

    [__oddity(other) == 0 ? __decimal(__amount(other)) : __odd_decimal(__oddity(other)), self]
  end

  def to_r = __send(self, :finite?) ? @__amount : raise(FloatDomainError, "NaN or Infinity")
  def to_i = __send(self, :to_r).to_i
  alias to_int to_i

  def to_f
    return [0.0 / 0, 1.0 / 0, -1.0 / 0][[2, 1, -1].index(__oddity(__without_traps))] if __oddity(self) != 0

    amount = __amount(__without_traps)
    float = __constant?(amount) ? amount.to_f : __float_by(:digits, amount)
    float == 0 && __some(:boolean) ? -0.0 : float
  end

  def to_s = __some(:string)
  alias inspect to_s
  def dup = self
  alias clone dup
  def fix = __decimal(__amount(self).to_i)
  def frac = __decimal(__amount(self) - __amount(self).to_i)
  def div(other) = __amount(self).div(__amount(other))
  def sign = __amount(self) == 0 ? (__some(:boolean) ? 1 : -1) : 2 * (__amount(self) <=> 0)
  def floor(digits = __none) = __round_decimal(digits) { |scaled| scaled.floor }
  def ceil(digits = __none) = __round_decimal(digits) { |scaled| scaled.ceil }
  def truncate(digits = __none) = __round_decimal(digits) { |scaled| scaled.to_i }

  # A quotient is cut off after at least nine digits, so it is only near the exact one.
  def /(other)
    return __divide_oddly unless __both_finite?(other)

    divisor = __amount(other)
    return __divide_by_zero if divisor == 0

    exact = __amount(self) / divisor
    quotient = __unknown(:rational, :quotient, __amount(self), divisor, Integer === other)
    __assume((quotient - exact).abs * 1_000_000 <= exact.abs)
    __decimal(quotient)
  end
  alias quo /

  def round(digits = __none, mode = __none)
    if __given?(digits) && !__given?(mode) && __small_int(digits) < 1
      __unsupported("rounds a BigDecimal in a way that depends on its version")
    end
    __round_decimal(digits) { |scaled| __round_by(scaled, __given?(mode) ? mode : __rounding_mode) }
  end
end

module Kernel
  def BigDecimal(value, *more, **options)
    __unsupported("makes a BigDecimal with a precision or options") unless more.empty? && options.empty?
    return __decimal(value.to_r) if Integer === value
    return value if BigDecimal === value

    oddity = { "NaN" => 2, "Infinity" => 1, "-Infinity" => -1 }[value] if String === value && __constant?(value)
    return __odd_decimal(oddity) if oddity

    unless String === value && __constant?(value) && value.match?(/\A-?[0-9]+(\.[0-9]+)?\z/)
      __unsupported("makes a BigDecimal of something that is not plain digits")
    end
    whole, _, fraction = value.delete_prefix("-").partition(".")
    __decimal((whole + fraction).to_i.to_r / (10**fraction.size) * (value.start_with?("-") ? -1 : 1))
  end

  def __rounding_mode = __presume(:rounding_mode).then { __setting(:"BigDecimal.rounding_mode") || :half_up }

  def __decimal(amount)
    __unsupported("computes under a `BigDecimal.limit`") unless (__setting(:"BigDecimal.precision_limit") || 0) == 0
    decimal = __allocate(BigDecimal)
    __set(decimal, :@__oddity, 0)
    __set(decimal, :@__amount, amount.to_r)
    __freeze(decimal)
  end

  # `BigDecimal.mode` can make an error of an overflow, an Infinity or a NaN.
  def __without_traps
    (__setting(:"BigDecimal.exception_mode") || 0) == 0 ? self : __unsupported("computes under a `BigDecimal.mode`")
  end

  # Some builds of the library raise, and others give Infinity or NaN.
  def __divide_by_zero
    amount = __amount(__without_traps)
    raise ZeroDivisionError, "divided by 0" if __some(:boolean)

    __odd_decimal(amount == 0 ? 2 : (__some(:boolean) ? 1 : -1))
  end

  def __divide_oddly
    raise ZeroDivisionError, "divided by 0" if __some(:boolean)

    __some(:boolean) ? __decimal(0) : __odd_decimal
  end

  def __odd_decimal(oddity = __some(:boolean) ? 2 : (__some(:boolean) ? 1 : -1))
    __without_traps
    __decimal(0).tap { |decimal| __set(decimal, :@__oddity, oddity) }
  end

  def __oddity(number)
    return number.nan? ? 2 : number.infinite? || 0 if Float === number
    return 0 unless BigDecimal === number

    oddity = __get(number, :@__oddity)
    oddity == 2 || oddity.abs == 1 ? oddity : 0
  end

  # It raises for an operand that is no number.
  def __both_finite?(other)
    __amount(other) unless Float === other || BigDecimal === other
    __oddity(self) == 0 && __oddity(other) == 0
  end

  def __no_number?(other) = other.nil? || (String === other && !__answers?(other, :coerce))

  def __ordered?(other) = __no_number?(other) || __both_finite?(other) || (__oddity(self) != 2 && __oddity(other) != 2)

  def __decimal_order(other)
    return __amount(self) <=> __amount(other) if __both_finite?(other)

    __without_traps
    __oddity(self) <=> __oddity(other) if __ordered?(other)
  end

  def __amount(number)
    return number if Integer === number
    raise TypeError, "can't be coerced into BigDecimal" if __no_number?(number)

    unless (BigDecimal === number || Float === number) && __oddity(number) == 0
      __unsupported("mixes a BigDecimal with something that is not a finite BigDecimal, Float or Integer")
    end
    Float === number ? __digits_of(number.to_r) : __get(number, :@__amount)
  end

  # A Float is taken by some 16 of its digits, and the smallest Floats by fewer.
  def __digits_of(exact)
    amount = __some(:rational)
    error = (amount - exact).abs
    __assume(error * 2 <= exact.abs && (exact.abs * (2**100) < 1 || error * 1_000_000_000_000 <= exact.abs))
    amount
  end

  def __round_decimal(digits, &)
    return __to_digits(1r, digits, &).then { __odd_decimal(__oddity(self)) } if __given?(digits) && __oddity(self) != 0

    __given?(digits) ? __decimal(__to_digits(__amount(self), digits, &)) : yield(__send(self, :to_r))
  end

  # The numbers are those of BigDecimal::ROUND_UP and its kin.
  def __round_by(number, mode)
    case mode
    when 1, :up then number < 0 ? number.floor : number.ceil
    when 2, :down, :truncate then number.to_i
    when 3, :half_up, :default then __round(number, :up)
    when 4, :half_down then __round(number, :down)
    when 5, :ceiling, :ceil then number.ceil
    when 6, :floor then number.floor
    when 7, :half_even, :banker then __round(number, :even)
    else __unsupported("rounds a BigDecimal by a mode that has no model")
    end
  end
end
