# A zero that is handed in is a missing precondition. One that is computed is a bug.
module Sums
  # safe: Sums.add
  def self.add(a, b) = a + b

  # safe: Sums.ratio
  def self.ratio(a, b) = a / b

  # bug: Sums.mean ZeroDivisionError
  def self.mean(values) = values.sum / values.size

  # safe: Sums.mean_or_zero
  def self.mean_or_zero(values)
    count = values.size
    count.zero? ? 0 : values.sum / count
  end

  # bug: Sums.slope ZeroDivisionError
  def self.slope(x1, y1, x2, y2) = ratio(y2 - y1, x2 - x1)

  # raises: Sums.per_head ArgumentError
  def self.per_head(bill, guests)
    raise ArgumentError, "no guests" if guests < 1

    bill / guests
  end
end
