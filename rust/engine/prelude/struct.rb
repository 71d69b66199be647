# frozen_string_literal: false

class Struct
  def initialize(*values, **keywords)
    names = __members(self)
    if __keyword_init?(self)
      __unsupported("passes a Hash to a Struct that takes keywords") unless values.empty?
      raise ArgumentError, "unknown keywords" unless keywords.except(*names).empty?

      return names.each { |name| __set(self, name, keywords[name]) }
    end
    __unsupported("passes keywords to a Struct, which depends on the version of Ruby") unless keywords.empty?
    raise ArgumentError, "struct size differs" if values.size > names.size

    names.each_with_index { |name, index| __set(self, name, values[index]) }
  end

  def initialize_copy(_original) = self
  def members = __members(self)
  def size = __members(self).size
  alias length size
  def to_a = __members(self).map { |name| __get(self, name) }
  alias values to_a
  alias deconstruct to_a
  def to_h(&) = __members(self).to_h { |name| [name, __get(self, name)] }.to_h(&)
  def [](key) = __get(self, __member(key))
  def inspect = __some(:string)
  alias to_s inspect
  def ==(other) = __identical?(self, other) || (Struct === other && __identical?(__class(self), __class(other)) && to_a == other.to_a)

  def []=(key, value)
    __set(self, __member(key), value)
  end

  def deconstruct_keys(keys)
    return to_h if keys.nil?
    return {} if keys.size > size

    keys.take_while { |key| members.include?(key) }.to_h { |key| [key, __get(self, key)] }
  end

  def each
    return __enum(self, :each) unless block_given?

    __members(self).each { |name| yield __get(self, name) }
    self
  end
end

module Kernel
  def __member(key)
    names = __members(self)
    if Symbol === key || String === key
      name = names.find { |member| member == key.to_sym }
      raise NameError, "no such member in struct" unless name

      return name
    end
    names[__int(key)] || raise(IndexError, "offset is outside the struct")
  end
end
