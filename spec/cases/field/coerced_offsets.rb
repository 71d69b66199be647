require "rtr"

# `0 - offset` reaches the operator through coerce, with the sides swapped.
class Offset
  Swapped = Struct.new(:number) do
    def zero? = number.zero?
  end

  attr_reader :steps, :axis

  def self.origin(axis = :x)
    @origins ||= {}
    @origins[axis] ||= new(0, axis).freeze
  end

  def initialize(steps, axis)
    @steps = steps
    @axis = axis
  end

  def coerce(number) = [self, Swapped.new(number)]

  %i[+ -].each do |sign|
    define_method(sign) do |other|
      return self.class.new(steps.public_send(sign, other.steps), axis) if other.is_a?(Offset)
      raise TypeError, "not an offset" unless other.zero?

      with_zero(sign, other)
    end
  end

  def with_zero(_sign, _zero) = self
end

class FixedOffset < Offset
  def with_zero(sign, zero) = zero.is_a?(Swapped) ? self.class.origin(axis).public_send(sign, self) : self
end

# fails: zero_minus_offset  by: [3]
RTR.property "zero_minus_offset", '(Integer)' do |n|
  (0 - Offset.new(n, :x)).steps == -n
end

# not yet proved: zero_minus_fixed_offset
RTR.property "zero_minus_fixed_offset", '(Integer)', timeout: 1 do |n|
  (0 - FixedOffset.new(n, :x)).steps == -n
end
