# frozen_string_literal: false

module Math
  def self.sqrt(number)
    x = Integer === number && number > 0 ? number.to_f : __in_domain(number)
    return 0.0 if x == 0

    root = __math(:sqrt, x)
    return root if __constant?(root)

    __assume(x.nan? ? root.nan? : root > 0 && (x >= 1 ? root >= 1 && root <= x : root <= 1 && root >= x))
    __assume(root.finite? == x.finite? && (!__real_floats? || root * root == x))
    root
  end

  def self.log(number, base = __none)
    __given?(base) ? __unknown(:float, :log_base, __in_domain(number), __in_domain(base)) : __logarithm(:log, number)
  end

  def self.log2(number) = __logarithm(:log2, number)
  def self.log10(number) = __logarithm(:log10, number)
  def self.sin(number) = __wave(:sin, __operand(number))
  def self.cos(number) = __wave(:cos, __operand(number))
  def self.tan(number) = __math(:tan, __operand(number))
  def self.atan(number) = __math(:atan, __operand(number))
  def self.cbrt(number) = __unknown(:float, :cbrt, __operand(number))
  def self.asin(number) = __arc(:asin, __operand(number))
  def self.acos(number) = __arc(:acos, __operand(number))
  def self.atan2(y, x) = __unknown(:float, :atan2, __operand(y), __operand(x))

  def self.exp(number)
    power = __math(:exp, __operand(number))
    __assume(power >= 0) unless number.to_f.nan?
    power
  end

  def self.hypot(x, y)
    length = __unknown(:float, :hypot, __operand(x), __operand(y))
    __assume(length >= 0) unless x.to_f.nan? || y.to_f.nan?
    length
  end
end
