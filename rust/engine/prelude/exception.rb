# frozen_string_literal: false

class Exception
  def initialize(message = nil) = @__message = message
  def message = __send(self, :to_s).then { |text| String === text ? text : __unsupported("has an odd message") }
  def to_s = @__message.nil? ? __some(:string) : String(@__message)
  def inspect = __interpolate(self).then { __some(:string) }

  # Two that are alike in every way but their backtraces differ.
  def ==(other)
    return true if __identical?(self, other)
    return false if other.nil? || __real?(other) || Symbol === other

    alike = __identical?(__class(self), __class(other))
    __unsupported("compares an exception with an object of another class") unless alike
    __equal?(@__message, __get(other, :@__message)) && __some(:boolean)
  end

  def exception(message = self)
    return self if __identical?(message, self)

    copy = clone
    __check_frozen(copy)
    __set(copy, :@__message, message)
    copy
  end
end

class KeyError
  def initialize(message = nil, receiver: nil, key: nil) = (@__message, @__receiver, @__key = message, receiver, key)
end

class FrozenError
  def initialize(message = nil, receiver: nil) = (@__message, @__receiver = message, receiver)
end

class NameError
  def initialize(message = nil, name = nil) = (@__message, @__name = message, name)
end

class NoMethodError
  def initialize(message = nil, name = nil) = (@__message, @__name = message, name)
end
