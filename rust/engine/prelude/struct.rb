# frozen_string_literal: false

class Struct
  def initialize(*values, **keywords)
    names = __members(self)
    if __keyword_init?(self)
      __unsupported("passes a Hash to a Struct that takes keywords") unless values.empty?
      others = keywords.except(*names).keys
      __unsupported("names a Struct's member by something other than a Symbol") unless others.all?(Symbol)
      raise ArgumentError, "unknown keywords" unless others.empty?

      return names.each { |name| __set(self, name, keywords[name]) }
    end
    __unsupported("passes keywords to a Struct, which depends on the version of Ruby") unless keywords.empty?
    raise ArgumentError, "struct size differs" if values.size > names.size

    names.each_with_index { |name, index| __set(self, name, values[index]) }
  end

  def initialize_copy(original)
    __unsupported("copies a Struct of another class") unless __identical?(__class(self), __class(original))
    __members(self).each { |name| __set(self, name, __get(original, name)) }
    self
  end

  def members = __members(self)
  def size = __members(self).size
  alias length size
  def to_a = __members(self).map { |name| __get(self, name) }
  alias values to_a
  alias deconstruct to_a
  def to_h = __members(self).to_h { |key| block_given? ? yield(key, __get(self, key)) : [key, __get(self, key)] }
  def [](key) = __get(self, __member(key))
  def hash = __hash_of(to_a)
  def inspect = __ask_parts(to_a, :inspect).then { __some(:string) }
  alias to_s inspect

  def ==(other)
    __identical?(self, other) || (Struct === other && __identical?(__class(self), __class(other)) && to_a == other.to_a)
  end

  def eql?(other) = Struct === other && __identical?(__class(self), __class(other)) && to_a.eql?(other.to_a)

  def values_at(*keys)
    keys.map { |key| Integer === key ? self[key] : __unsupported("passes `values_at` an odd index") }
  end

  def dig(key, *rest)
    __unsupported("digs into a Struct by an odd key") unless Integer === key || members.include?(key)
    __dig(Integer === key ? to_a[key] : self[key], rest)
  end

  def []=(key, value)
    __set(self, __member(key), value)
  end

  def deconstruct_keys(keys)
    return to_h if keys.nil?

    __unsupported("asks a Struct for keys that are not Symbols") unless Array === keys && keys.all?(Symbol)
    return {} if keys.size > size

    keys.take_while { |key| members.include?(key) }.to_h { |key| [key, __get(self, key)] }
  end

  def each
    return __enum(self, :each) unless block_given?

    __members(self).each { |name| yield __get(self, name) }
    self
  end

  def each_pair
    return __enum(self, :each_pair) unless block_given?

    __members(self).each { |name| yield [name, __get(self, name)] }
    self
  end
end
