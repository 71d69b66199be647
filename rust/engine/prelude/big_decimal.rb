# frozen_string_literal: false

# An exact amount.
# `@__oddity` is 1 for Infinity, -1 for -Infinity and 2 for NaN, which can be told but not computed with.
class BigDecimal
  def nan? = @__oddity == 2
  def infinite? = @__oddity.abs == 1 ? @__oddity : nil
  def finite? = @__oddity != 2 && @__oddity.abs != 1
  def zero? = __send(self, :finite?) && @__amount == 0
  def nonzero? = __send(self, :zero?) ? nil : self
  def +@ = self
  def -@ = __decimal(-__amount(self))
  def abs = __decimal(__amount(self).abs)
  def +(other) = __decimal(__amount(self) + __amount(other))
  def -(other) = __decimal(__amount(self) - __amount(other))
  def *(other) = __decimal(__amount(self) * __amount(other))
  def %(other) = __decimal(__amount(self) % __amount(other))
  alias modulo %
  def ==(other) = !other.nil? && __amount(self) == __amount(other)
  alias === ==
  def <=>(other) = other.nil? ? nil : __amount(self) <=> __amount(other)
  def <(other) = __sign(__send(self, :<=>, other)) < 0
  def <=(other) = __sign(__send(self, :<=>, other)) <= 0
  def >(other) = __sign(__send(self, :<=>, other)) > 0
  def >=(other) = __sign(__send(self, :<=>, other)) >= 0
  def coerce(other) = [__decimal(__amount(other)), self]
  def to_r = __send(self, :finite?) ? @__amount : raise(FloatDomainError, "NaN or Infinity")
  def to_i = __send(self, :to_r).to_i
  alias to_int to_i

  def to_f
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
    return __divide_by_zero if __amount(other) == 0

    exact = __amount(self) / __amount(other)
    quotient = __unknown(:rational, :quotient, __amount(self), __amount(other), Integer === other)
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

    oddity = amount == 0 ? 2 : (__some(:boolean) ? 1 : -1)
    __decimal(0).tap { |decimal| __set(decimal, :@__oddity, oddity) }
  end

  def __amount(number)
    return number if Integer === number
    raise TypeError, "can't be coerced into BigDecimal" if number.nil? || String === number

    finite = BigDecimal === number && __get(number, :@__oddity) != 2 && __get(number, :@__oddity).abs != 1
    if finite
      __get(number, :@__amount)
    else
      __unsupported("mixes a BigDecimal with something that is not a finite BigDecimal or an Integer")
    end
  end

  def __round_decimal(digits, &)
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
