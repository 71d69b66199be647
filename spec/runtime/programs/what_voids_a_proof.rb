# frozen_string_literal: true

# Each kind of change voids the proofs that used what changed, and leaves the others alone.
require "rtr"
require_relative "../assertions"
extend Assertions

RTR.configure { |c| c.on_refuted = ->(_) {} }

class Rate
  def value = 1
end

module Limits
  FLOOR = 1
end

class Shop
  extend RTR::Annotate
  include Limits
  FEE = 1

  type '(Rate) -> Integer r { r > 0 }'
  def rated(rate) = rate.value

  type '() -> Integer r { r > 0 }'
  def fee = FEE

  type '() -> Integer r { r > 0 }'
  def floor = FLOOR

  type '() -> Integer r { r > 0 }'
  def helped = helper
  def helper = 1

  type '() -> Integer r { r > 0 }'
  def alone = 1
end

shop = Shop.new
same [:proved] * 5, RTR.verify.map(&:verdict)
2.times { same [1] * 5, [shop.rated(Rate.new), shop.fee, shop.floor, shop.helped, shop.alone] }
untouched = result("Shop#alone")

# A stub on an argument, for as long as it lasts.
rate = Rate.new
def rate.value = -1
same :callee, (blame { shop.rated(rate) })
rate.singleton_class.remove_method(:value)
same 1, shop.rated(rate)

# A module mixed into one object.
module Unhelpful
  def helper = 0
end
same :callee, (blame { Shop.new.extend(Unhelpful).helped })

class Rebate < Rate
  def value = -1
end
same :callee, (blame { shop.rated(Rebate.new) })
same :refuted, verdict("Shop#rated")

# A constant is set again, with no warning to hear, and another is shadowed.
verbose = $VERBOSE
$VERBOSE = nil
Shop.const_set(:FEE, -1)
$VERBOSE = verbose
same :callee, (blame { shop.fee })
Shop.const_set(:FLOOR, 0)
same :callee, (blame { shop.floor })

# Putting the code right puts the verdict right.
Shop.send(:remove_const, :FLOOR)
same [1, :proved], [shop.floor, verdict("Shop#floor")]

Shop.remove_method(:helper)
same [1, true], [shop.alone, untouched.equal?(result("Shop#alone"))]

Shop.include(Unhelpful)
same :callee, (blame { shop.helped })
