# frozen_string_literal: false

# What CRuby's C code does to its arguments.
#
# A plain call in the prelude reaches Ruby's own method. `__send` dispatches, where CRuby does.
module Kernel
  # An index or a count, which C holds in a `long`.
  def __int(value) = __word(__integer(value), 64)
  # A base or a number of digits, which it holds in an `int`.
  def __small_int(value) = __word(__integer(value), 32)

  def __integer(value)
    return value if Integer === value
    return value.to_i if Float === value || Rational === value

    # Models convert an argument wherever they use it, and Ruby only once.
    __unsupported("converts by a `to_int` in Ruby") if __answers?(value, :to_int) && !__builtin?(value, :to_int)
    __convert(value, Integer, :to_int)
  end

  def __to_str(value) = String === value ? value : __convert(value, String, :to_str)
  def __to_ary(value) = Array === value ? value : __convert(value, Array, :to_ary)

  def __to_hash(value)
    __unsupported("splats nil as keywords, which depends on the version of Ruby") if value.nil?
    (Hash === value ? value : __convert(value, Hash, :to_hash)).__unsupported_default
  end

  def __convert(value, type, name)
    converted = __try_convert(value, type, name)
    raise TypeError, "no implicit conversion" if converted.nil?

    converted
  end

  def __try_convert(value, type, name)
    return value if type === value
    return unless __answers?(value, name)

    converted = __conversion(value, name)
    raise TypeError, "can't convert" unless converted.nil? || type === converted

    converted
  end

  # Whether C code that calls a method only if it is there would call this one.
  def __answers?(value, name)
    if __has_method?(value, :respond_to?, true) && !__builtin?(value, :respond_to?)
      return false unless __send(value, :respond_to?, name, true)
    end
    return true if __has_method?(value, name, true)
    return false if __builtin?(value, :method_missing)

    __unsupported("may convert an object through method_missing") if __builtin?(value, :respond_to_missing?)
    __send(value, :respond_to_missing?, name, true) ? true : false
  end

  def __equal?(left, right)
    return __same_text?(left, right) if String === left && String === right && __builtin?(left, :==)
    return true if __same_object?(left, right)

    __send(left, :==, right) ? true : false
  end

  # For a number that is not NaN, identity adds nothing to `==`.
  def __same_object?(left, right) = (!__real?(left) || (Float === left && __nan?(left))) && __identical?(left, right)

  def __compare(left, right)
    if (Float === left && __nan?(left)) || (Float === right && __nan?(right))
      __unsupported("orders NaN, which depends on the version of Ruby")
    end
    __sign(__send(left, :<=>, right))
  end

  def __sign(order)
    return order if Integer === order

    __incomparable if order.nil?
    return 1 if __send(order, :>, 0)

    __send(order, :<, 0) ? -1 : 0
  end

  def __operate_on_other(name, left, right)
    return __send(right, :==, left) ? true : false if name == :==

    if name == :<=> && Float === left && left.infinite? && __answers?(right, :infinite?)
      return left.infinite? <=> ((other = __send(right, :infinite?)) ? (__sign(other) < 0 ? -1 : 1) : 0)
    end

    pair = __send(right, :coerce, left) if __answers?(right, :coerce)
    if pair.nil?
      return if name == :<=>

      __incomparable if %i[< <= > >=].include?(name)
      __refuse_nil("nil can't be coerced into a number") if right.nil?

      raise TypeError, "can't be coerced into a number"
    end
    raise TypeError, "coerce must return [x, y]" unless Array === pair && pair.size == 2

    result = __send(pair[0], name, pair[1])
    __incomparable if result.nil? && %i[< <= > >=].include?(name)

    result
  end

  # What is new each time is an input, which a run on constants does not have.
  def __chance(what) = __concrete? ? __unsupported(what) : __varies(what)

  # Gives the block's value, which depends on where an object is in memory.
  def __by_address = __varies("depends on the address of an object").then { yield }

  def __local_key(key)
    __unsupported("reads a variable of another thread") unless __identical?(self, __current_thread)
    Symbol === key || String === key ? key.to_sym : __unsupported("uses an odd name for a variable of a thread")
  end

  def __parses?(text, base = __none) = text.match?(__given?(base) ? /[0-9a-zA-Z]/ : /[0-9]/) && __some(:boolean)

  def __field_name(name)
    text = Symbol === name ? name.to_s : __to_str(name)
    __unsupported("uses an odd name for an instance variable") unless text.match?(/\A@_?[A-Za-z][A-Za-z0-9_]*\z/)
    name
  end
end
