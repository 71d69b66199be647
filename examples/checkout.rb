# frozen_string_literal: true

# Two proofs and a counterexample, on everyday code.
#
#   exe/rtr verify examples/checkout.rb

require "rtr"

# Prices, in cents.
class Checkout
  extend RTR::Annotate

  # A type may have a name and a condition, which is plain Ruby. This one is about every Checkout.
  var_type :@prices, "Array<Integer price { price >= 0 }>"

  def initialize(prices)
    @prices = prices
  end

  # Proved for baskets of any size. Nothing is sampled, and the loop needs no hint.
  type "() -> Integer cents { cents >= 0 }"
  def total
    cents = 0
    @prices.each { |price| cents += price }
    cents
  end

  # Proved: a discount never raises the price, nor takes it below zero.
  type "(Integer cents { cents >= 0 }, Integer percent { 0 <= percent <= 100 }) -> Integer due { 0 <= due <= cents }"
  def discounted(cents, percent)
    cents - (cents * percent / 100)
  end

  # Wrong on purpose: the shares should cover the bill, but division rounds down.
  # The verifier finds a bill that they miss, and runs the method on it to be sure.
  type "(Integer cents { cents >= 0 }, Integer people { people > 0 }) -> Integer share { share * people >= cents }"
  def share(cents, people)
    cents / people
  end
end
