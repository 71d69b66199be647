# frozen_string_literal: false

class Hash
  def compare_by_identity? = __ask_of_input || __some(:boolean)
  def initialize_copy(original) = replace(original)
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
  def assoc(key) = key?(key) ? [key, fetch(key)] : __unsupported("calls `assoc` with a key that is not there")
  def rassoc(value) = to_a.find { |pair| __equal?(value, pair[1]) }
  def flatten = to_a.flatten(1)
  def to_proc = __keep(->(key) { self[key] })
  def hash = __hash_of(to_a.flatten(1))
  def <=(other) = __convert(other, Hash, :to_hash).then { |whole| size <= whole.size && __within?(whole) }
  def <(other) = __convert(other, Hash, :to_hash).then { |whole| size < whole.size && __within?(whole) }
  def >=(other) = __convert(other, Hash, :to_hash) <= self
  def >(other) = __convert(other, Hash, :to_hash) < self

  def [](key)
    __position(self, key).then { |position| position >= 0 ? __value_at(self, position) : __send(self, :default, key) }
  end

  def default_proc = __may_be_unusual(self).then { @__default_proc }
  def dig(key, *rest) = __dig(self[key], rest)
  def values_at(*keys) = keys.map { |key| self[key] }
  def fetch_values(*keys, &) = keys.map { |key| fetch(key, &) }
  def to_hash = self
  def deconstruct_keys(_keys) = self
  def to_a = Array.new(size) { |position| [__key_at(self, position), __value_at(self, position)] }
  def freeze = __freeze(self)
  def inspect = __ask_parts(keys + values, :inspect).then { "{#{__some(:string)}}" }
  alias to_s inspect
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

  def initialize(default = __none, **options, &block)
    if __since?(3, 4)
      raise ArgumentError, "unknown keyword" unless options.size == (options.key?(:capacity) ? 1 : 0)

      __int(options[:capacity]) unless options.empty?
    elsif !options.empty?
      raise ArgumentError, "wrong number of arguments" if __given?(default)

      default = options
    end
    raise ArgumentError, "wrong number of arguments" if block && __given?(default)

    @__default = default if __given?(default)
    @__default_proc = __unlike_lambda(block) if block
  end

  def default(key = __none)
    return __may_be_unusual(self).then { @__default_proc ? nil : @__default } unless __given?(key)

    @__default_proc ? __send(@__default_proc, :call, self, key) : @__default
  end

  def fetch(key, default = __none)
    position = __position(self, key)
    return __value_at(self, position) if position >= 0
    return yield(key) if block_given?

    return default if __given?(default)

    # The message shows the key, and whatever that raises is dropped.
    __ask_parts([key], :inspect) if __concrete?
    raise KeyError, "key not found"
  end

  def ==(other)
    return true if __identical?(self, other)
    return __answers?(other, :to_hash) && __equal?(other, self) unless Hash === other

    same = __same_keys(other) { |key| __equal?(fetch(key), other.fetch(key)) } if __abstract?(self, other)
    same.nil? ? size == other.size && __within?(other) : same
  end

  def eql?(other)
    __unsupported("compares a Hash with something else by `eql?`") unless Hash === other
    size == other.size && to_a.all? { |key, value| other.key?(key) && __eql?(value, other.fetch(key)) }
  end

  def self.[](*items)
    unless items.size == 1 && __identical?(self, Hash)
      __unsupported("makes a Hash of a subclass, or of several arguments")
    end
    return __union(items[0], {}) if Hash === items[0]

    pairs = Array === items[0] && items[0].all? { |pair| Array === pair && pair.size == 2 }
    pairs ? items[0].to_h : __unsupported("makes a Hash of something other than pairs")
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

  def transform_keys(names = __none)
    __unsupported("calls `transform_keys` with no keys and no block") unless block_given? || __given?(names)
    names = __given?(names) ? __convert(names, Hash, :to_hash) : {}
    renamed = {}
    __each_pair { |key, value| __store(renamed, names.fetch(key) { block_given? ? yield(key) : key }, value) }
    renamed
  end
end
