# frozen_string_literal: false

# What syntax does without a call.
module Kernel
  def __interpolate(value)
    return value if String === value

    text = __send(value, :to_s)
    String === text ? text : __some(:string)
  end

  def __caused(error, cause)
    !__given?(cause) || cause.nil? || Exception === cause ? error : raise(TypeError, "exception object expected")
  end

  # What `defined?(receiver.name)` gives. Whether a protected method counts depends on the caller.
  def __defined_method(receiver, name)
    return "method".freeze if __has_method?(receiver, name, false)
    if __has_method?(receiver, name, true)
      return __protected?(receiver, name) ? __unsupported("asks if a protected method is defined") : nil
    end

    "method".freeze if __send(receiver, :respond_to_missing?, name, false)
  end

  # What `raise` gives to `exception`. Keywords become a Hash, and Ruby takes `:cause` out of any Hash.
  def __plain_message(error, message, backtrace, options)
    is_backtrace = backtrace.nil? || String === backtrace || (Array === backtrace && backtrace.all?(String))
    __unsupported("raises with a backtrace that is not of Strings") unless is_backtrace
    __unsupported("raises with a Hash that has a `:cause`") if Hash === message && message.key?(:cause)
    return message if options.empty?

    __given?(error) && !__given?(message) ? options : __unsupported("raises with keywords in an odd place")
  end

  def __splat(value)
    return value if Array === value

    __try_convert(value, Array, :to_a) || [value]
  end

  def __destructure(value) = __try_convert(value, Array, :to_ary) || [value]
  def __item_at(array, index) = index < __size(array) ? __at(array, index) : nil

  def __middle(array, before, after)
    __size(array) > before + after ? __slice(array, before, __size(array) - before - after) : []
  end

  def __trailing_item(array, before, after, nth) = __item_at(array, __most(before, __size(array) - after) + nth)
  def __value_of(hash, key) = __send(hash, :[], key)
  def __key?(hash, key) = __send(hash, :key?, key)
  def __empty?(collection) = __size(collection) == 0
  def __without(hash, keys) = hash.dup.tap { |rest| keys.each { |key| rest.delete(key) } }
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

    # A pattern with `**` takes its keys out of a copy.
    plain = keys || %i[[] key? delete empty? dup initialize_dup initialize_copy].all? { |name| __builtin?(hash, name) }
    __unsupported("matches the rest of a subclass of Hash") unless plain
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
end
