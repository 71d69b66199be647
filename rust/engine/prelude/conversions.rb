# frozen_string_literal: false

# The prelude's own functions: what CRuby's C code does to its arguments, and what syntax does without a call.
#
# A plain call in the prelude reaches Ruby's own method. `__send` dispatches, where CRuby does.
module Kernel
  def __int(value)
    return value if Integer === value
    return value.to_i if Float === value || Rational === value

    __convert(value, Integer, :to_int)
  end

  def __to_str(value) = String === value ? value : __convert(value, String, :to_str)
  def __to_ary(value) = Array === value ? value : __convert(value, Array, :to_ary)

  def __to_hash(value)
    __unsupported("splats nil as keywords, which depends on the version of Ruby") if value.nil?
    Hash === value ? value : __convert(value, Hash, :to_hash)
  end

  def __convert(value, type, name)
    converted = __try_convert(value, type, name)
    raise TypeError, "no implicit conversion" if converted.nil?

    converted
  end

  def __try_convert(value, type, name)
    return value if type === value
    return unless __answers?(value, name)

    converted = __send(value, name)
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
    raise ArgumentError, "comparison failed" if order.nil?
    return 1 if __send(order, :>, 0)

    __send(order, :<, 0) ? -1 : 0
  end

  def __operate_on_other(name, left, right)
    return __send(right, :==, left) ? true : false if name == :==

    pair = __send(right, :coerce, left) if __answers?(right, :coerce)
    if pair.nil?
      return if name == :<=>
      raise ArgumentError, "comparison failed" if %i[< <= > >=].include?(name)

      raise TypeError, "can't be coerced into a number"
    end
    raise TypeError, "coerce must return [x, y]" unless Array === pair && pair.size == 2

    result = __send(pair[0], name, pair[1])
    raise ArgumentError, "comparison failed" if result.nil? && %i[< <= > >=].include?(name)

    result
  end

  def __interpolate(value)
    return value if String === value

    text = __send(value, :to_s)
    String === text ? text : __some(:string)
  end

  # What `defined?(receiver.name)` gives. Whether a protected method counts depends on the caller.
  def __defined_method(receiver, name)
    return "method".freeze if __has_method?(receiver, name, false)
    return __protected?(receiver, name) ? __unsupported("asks if a protected method is defined") : nil if __has_method?(receiver, name, true)

    "method".freeze if __send(receiver, :respond_to_missing?, name, false)
  end

  def __splat(value)
    return value if Array === value

    __try_convert(value, Array, :to_a) || [value]
  end

  def __destructure(value) = __try_convert(value, Array, :to_ary) || [value]
  def __item_at(array, index) = index < __size(array) ? __at(array, index) : nil
  def __middle(array, before, after) = __size(array) > before + after ? __slice(array, before, __size(array) - before - after) : []
  def __trailing_item(array, before, after, nth) = __item_at(array, __most(before, __size(array) - after) + nth)
  def __value_of(hash, key) = __send(hash, :[], key)
  def __key?(hash, key) = __send(hash, :key?, key)
  def __empty?(collection) = __size(collection) == 0
  def __without(hash, keys) = hash.except(*keys)
  def __least(one, other) = other < one ? other : one
  def __most(one, other) = other > one ? other : one

  def __deconstruct(value)
    return unless __send(value, :respond_to?, :deconstruct)

    array = __send(value, :deconstruct)
    raise TypeError, "deconstruct must return Array" unless Array === array

    __unsupported("matches a subclass of Array") unless __builtin?(array, :[]) && __builtin?(array, :length)
    array
  end

  def __deconstruct_keys(value, keys)
    return unless __send(value, :respond_to?, :deconstruct_keys)

    hash = __send(value, :deconstruct_keys, keys)
    raise TypeError, "deconstruct_keys must return Hash" unless Hash === hash

    hash
  end

  def __range(from, to, exclusive, range = __allocate(Range))
    unless from.nil? || to.nil? || (Integer === from && Integer === to) || __send(from, :<=>, to)
      raise ArgumentError, "bad value for range"
    end

    __set(range, :@__begin, from)
    __set(range, :@__end, to)
    __set(range, :@__exclusive, exclusive)
    range
  end

  # Yields the start and the length of the part of a sequence that a Range picks. Nil if it starts outside.
  def __span(range, size)
    start = range.begin.nil? ? 0 : __int(range.begin)
    stop = range.end.nil? ? -1 : __int(range.end)
    start += size if start < 0
    return if start < 0 || start > size

    stop += size if stop < 0
    stop += 1 if range.end.nil? || !range.exclude_end?
    yield start, __most(__least(stop, size) - start, 0)
  end

  # `[]` with a start and a length, for an Array or a String.
  def __part(whole, start, count)
    size = __size(whole)
    start += size if start < 0
    __slice(whole, start, __least(count, size - start)) unless start < 0 || start > size || count < 0
  end

  def __enum(source, name, *args)
    enumerator = __allocate(Enumerator)
    __set(enumerator, :@__source, source)
    __set(enumerator, :@__name, name)
    __set(enumerator, :@__args, args)
    enumerator
  end

  # Yields each item, and whether it is several values that were yielded together.
  def __each(source)
    return __send(source, :each) { |*values| values.size == 1 ? yield(values[0], false) : yield(values.empty? ? nil : values, true) } unless Array === source

    __unsupported("iterates over an Array whose `each` is redefined") unless __builtin?(source, :each)
    source.each { |item| yield item, false }
  end
end
