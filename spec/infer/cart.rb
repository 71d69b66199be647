# A class whose collections begin empty.

class Cart
  class Empty < StandardError; end
  Line = Struct.new(:sku, :cents, :quantity)
  RATES = { standard: 500, express: 1500 }.freeze
  TAGS = %w[new sale].freeze

  def initialize
    @lines = []
    @coupons = {}
    @owner = nil
  end

  # raises: Cart#add ArgumentError
  def add(sku, cents, quantity = 1)
    raise ArgumentError, "quantity must be positive" unless quantity.positive?

    @lines << Line.new(sku, cents, quantity)
    self
  end

  # safe: Cart#total
  def total = @lines.sum { |line| line.cents * line.quantity }

  # bug: Cart#average ZeroDivisionError
  def average = total / @lines.size

  # bug: Cart#dearest NoMethodError
  def dearest = @lines.max_by(&:cents).sku

  # bug: Cart#shipping TypeError
  def shipping(speed) = total + RATES[speed]

  # safe: Cart#shipping_or_free
  def shipping_or_free(speed) = total + RATES.fetch(speed, 0)

  # safe: Cart#coupon
  def coupon(code, percent) = @coupons[code] = percent

  # bug: Cart#discount NoMethodError
  def discount(code) = @coupons[code] * total / 100

  # safe: Cart#discount_if_any
  def discount_if_any(code) = @coupons.key?(code) ? @coupons[code] * total / 100 : 0

  # raises: Cart#checkout Cart::Empty
  def checkout
    raise Empty, "nothing to buy" if @lines.empty?

    total
  end

  # bug: Cart#tag FrozenError
  def tag(name)
    TAGS << name unless TAGS.include?(name)
    name
  end

  # bug: Cart#greeting NoMethodError
  def greeting = "Hello, #{@onwer.upcase}"

  # safe: Cart#claim
  def claim(name) = @owner = name

  # safe: Cart#owner_name
  def owner_name = @owner&.upcase || "guest"

  # bug: Cart#remove NoMethodError
  def remove(sku)
    line = @lines.find { |candidate| candidate.sku == sku }
    line.quantity -= 1
    @lines.delete(line) if line.quantity.zero?
  end

  # bug: Cart#undo NoMethodError
  def undo = @lines.pop.sku

  # bug: Cart#position NoMethodError
  def position(sku) = @lines.index { |line| line.sku == sku } + 1

  # bug: Cart#units NoMethodError
  def units = @lines.map(&:quantity).inject(:+) * 2

  # safe: Cart#skus
  def skus = @lines.map(&:sku).uniq
end
