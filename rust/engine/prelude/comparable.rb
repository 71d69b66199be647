# frozen_string_literal: false

module Comparable
  def <(other) = __sign(__send(self, :<=>, other)) < 0
  def <=(other) = __sign(__send(self, :<=>, other)) <= 0
  def >(other) = __sign(__send(self, :<=>, other)) > 0
  def >=(other) = __sign(__send(self, :<=>, other)) >= 0
  def between?(low, high) = __sign(__send(self, :<=>, low)) >= 0 && __sign(__send(self, :<=>, high)) <= 0

  def ==(other)
    return true if __identical?(self, other)

    order = __send(self, :<=>, other)
    !order.nil? && __sign(order) == 0
  end

  def clamp(low, high = __none)
    unless __given?(high)
      raise TypeError, "wrong argument type (expected Range)" unless Range === low
      raise ArgumentError, "cannot clamp with an exclusive range" if low.exclude_end? && !low.end.nil?

      high = low.end
      low = low.begin
    end
    if !low.nil? && !high.nil? && __sign(__send(low, :<=>, high)) > 0
      raise ArgumentError, "min argument is more than max"
    end

    order = low.nil? ? 1 : __sign(__send(self, :<=>, low))
    return order == 0 ? self : low if order <= 0

    !high.nil? && __sign(__send(self, :<=>, high)) > 0 ? high : self
  end
end
