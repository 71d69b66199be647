# frozen_string_literal: false

class Hash
  def initialize_copy(_original) = self
  def size = __size(self)
  alias length size
  def empty? = __size(self) == 0
  def keys = __keys(self)
  def values = __values(self)
  def key?(key) = __position(self, key) >= 0
  alias has_key? key?
  alias include? key?
  alias member? key?
  def value?(value) = values.include?(value)
  alias has_value? value?
  def key(value) = values.index(value)&.then { |position| __key_at(self, position) }
  def [](key) = __position(self, key).then { |position| position >= 0 ? __value_at(self, position) : __send(self, :default, key) }
  def default_proc = __may_be_unusual(self).then { @__default_proc }
  def dig(key, *rest) = __dig(self[key], rest)
  def values_at(*keys) = keys.map { |key| self[key] }
  def fetch_values(*keys, &) = keys.map { |key| fetch(key, &) }
  def to_hash = self
  def deconstruct_keys(_keys) = self
  def to_a = Array.new(size) { |position| [__key_at(self, position), __value_at(self, position)] }
  def freeze = __freeze(self)
  def inspect = "{#{__some(:string)}}"
  alias to_s inspect
  def clear = __replace(self, {})
  def invert = to_a.to_h { |key, value| [value, key] }
  def slice(*keys) = keys.each_with_object({}) { |key, part| __store(part, key, fetch(key)) if key?(key) }
  def except(*keys) = keys.each_with_object(__union(self, {})) { |key, rest| rest.delete(key) }
  def compact = __unsupported_default.reject { |_, value| value.nil? }
  def merge(*others, &) = __copy(self).update(*others, &)
  def select(&) = block_given? ? __pairs_where(&) : __enum(self, :select)
  alias filter select
  def reject = block_given? ? __pairs_where { |key, value| !yield(key, value) } : __enum(self, :reject)
  def each_key = block_given? ? __each_pair { |key, _| yield key } : __enum(self, :each_key)
  def each_value = block_given? ? __each_pair { |_, value| yield value } : __enum(self, :each_value)
  def each = block_given? ? __each_pair { |key, value| yield [key, value] } : __enum(self, :each)
  alias each_pair each

  def initialize(default = __none, &block)
    raise ArgumentError, "wrong number of arguments" if block && __given?(default)

    @__default = default if __given?(default)
    @__default_proc = block if block
  end

  def default(key = __none)
    return __may_be_unusual(self).then { @__default_proc ? nil : @__default } unless __given?(key)

    @__default_proc ? __send(@__default_proc, :call, self, key) : @__default
  end

  def fetch(key, default = __none)
    position = __position(self, key)
    return __value_at(self, position) if position >= 0
    return yield(key) if block_given?

    __given?(default) ? default : raise(KeyError, "key not found")
  end

  def []=(key, value)
    __store(self, key, value)
    value
  end
  alias store []=

  def delete(key)
    position = __position(__check_frozen(self), key)
    return block_given? ? yield(key) : nil if position < 0

    __value_at(self, position).tap { __remove(self, position) }
  end

  def update(*others)
    __check_frozen(self)
    others.each do |other|
      next __replace(self, __union(self, __convert(other, Hash, :to_hash))) unless block_given?

      __convert(other, Hash, :to_hash).to_a.each { |key, value| __store(self, key, key?(key) ? yield(key, fetch(key), value) : value) }
    end
    self
  end
  alias merge! update

  def ==(other)
    return true if __identical?(self, other)
    return __answers?(other, :to_hash) && __equal?(other, self) unless Hash === other

    size == other.size && __each_pair { |key, value| return false unless other.key?(key) && __equal?(value, other.fetch(key)) }.then { true }
  end

  def to_h
    return {}.tap { |hash| __each_pair { |key, value| __store_pair(hash, yield(key, value)) } } if block_given?

    __identical?(__class(self), Hash) ? self : __union(__unsupported_default, {})
  end

  def transform_values
    return __enum(self, :transform_values) unless block_given?

    copy = __union(self, {})
    __with_values(copy, copy.values.map { |value| yield value })
  end

  def transform_keys
    __unsupported("calls `transform_keys` without a block") unless block_given?
    {}.tap { |hash| __each_pair { |key, value| __store(hash, yield(key), value) } }
  end
end

module Kernel
  def __unsupported_default = @__default || @__default_proc ? __unsupported("copies a Hash that has a default") : self
  def __pairs_where = {}.tap { |kept| __union(self, {}).then { |copy| copy.each { |key, value| __store(kept, key, value) if yield(key, value) } } }

  def __each_pair
    keys = __keys(self)
    keys.each_index do |position|
      yield __key_at(self, position), __value_at(self, position)
      __unsupported("may add or remove keys while it iterates over them") unless __has_keys?(self, keys)
    end
    self
  end
end
