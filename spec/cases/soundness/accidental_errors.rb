require "rtr"

# An error that Ruby raised stays accidental, however it travels.
class Accidents
  extend RTR::Annotate

  # holds: Accidents#divide
  type '(Integer a, Integer b) -> Integer', modular: true, pure: true, raises: [ZeroDivisionError]
  def divide(a, b) = a / b

  # never proved: Accidents#invert  by: Accidents.new.invert(0)
  type '(Integer n) -> Integer'
  def invert(n) = divide(1, n)

  # never proved: Accidents#raise_last  by: Accidents.new.raise_last([0])
  type '(Array<Integer> divisors) -> nil'
  def raise_last(divisors)
    last = nil
    divisors.each do |divisor|
      100.div(divisor)
    rescue ZeroDivisionError => e
      last = e
    end
    raise last if last
  end
end
