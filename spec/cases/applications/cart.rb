require "rtr"

# Objects that hold collections of other objects.
class LineItem
  extend RTR::Annotate
  var_type :@sku, 'Symbol'
  var_type :@unit_cents, 'Integer c { c >= 0 }'
  var_type :@quantity, 'Integer q { q > 0 }'
  attr_reader :sku, :unit_cents, :quantity

  def initialize(sku, unit_cents, quantity)
    @sku = sku
    @unit_cents = unit_cents
    @quantity = quantity
  end

  def total = unit_cents * quantity
  def add(count) = @quantity += count
end

class Cart
  extend RTR::Annotate
  var_type :@items, 'Array<LineItem>'

  def initialize(items = []) = @items = items

  # holds: Cart#subtotal  twin: sum(&:total) ~> sum(-1, &:total)
  type '() -> Integer r { r >= 0 }'
  def subtotal = @items.sum(&:total)

  # holds: Cart#units  twin: inject(0, :+) ~> inject(0, :-)
  type '() -> Integer r { r >= @items.size }'
  def units = @items.map(&:quantity).inject(0, :+)

  # holds: Cart#add  twin: LineItem.new(sku, ~> LineItem.new(:other,
  type '(Symbol sku, Integer c { c >= 0 }, Integer q { q > 0 }) -> self r { @items.any? { |item| item.sku == sku } }'
  def add(sku, cents, quantity)
    existing = @items.find { |item| item.sku == sku }
    existing ? existing.add(quantity) : @items << LineItem.new(sku, cents, quantity)
    self
  end

  # fails: Cart#adjust  by: Cart.new([LineItem.new(:a, 1, 1)]).adjust(:a, -1)
  type '(Symbol, Integer) -> %any'
  def adjust(sku, change) = @items.find { |item| item.sku == sku }&.add(change)

  # holds: Cart#remove  twin: reject! { ~> select! {
  type '(Symbol sku) -> %any r { @items.none? { |item| item.sku == sku } }'
  def remove(sku) = @items.reject! { |item| item.sku == sku }

  # holds: Cart#double_all  twin: add(item.quantity) ~> add(-item.quantity)
  type '() -> self'
  def double_all
    @items.each { |item| item.add(item.quantity) }
    self
  end

  # fails: Cart#dearest_sku  by: Cart.new.dearest_sku
  type '() -> Symbol'
  def dearest_sku = @items.max_by(&:unit_cents).sku

  # holds: Cart#dearest  twin: max_by ~> min_by
  type '() -> LineItem or nil r { r.nil? ? @items.empty? : @items.all? { |item| item.unit_cents <= r.unit_cents } }'
  def dearest = @items.max_by(&:unit_cents)

  # holds: Cart#quantities  twin: ] += item ~> ] -= item
  type '() -> Hash<Symbol, Integer n { n > 0 }> r { r.size <= @items.size }'
  def quantities = @items.each_with_object(Hash.new(0)) { |item, counts| counts[item.sku] += item.quantity }

  # holds: Cart#by_sku  twin: @items.to_h ~> @items.take(3).to_h
  type '() -> Hash<Symbol, LineItem> r { @items.all? { |item| r.key?(item.sku) } }', timeout: 30
  def by_sku = @items.to_h { |item| [item.sku, item] }

  # holds: Cart#groups  twin: group_by(&:sku) ~> group_by(&:sku).merge(all: @items)
  type '() -> Hash<Symbol, Array<LineItem> g { !g.empty? }>'
  def groups = @items.group_by(&:sku)

  # holds: Cart#cheapest_first  twin: sort_by(&:unit_cents) ~> sort_by(&:quantity)
  type '() -> Array<LineItem> r { r.size == @items.size && r.each_cons(2).all? { |a, b| a.unit_cents <= b.unit_cents } }'
  def cheapest_first = @items.sort_by(&:unit_cents)

  # holds: Cart#split  twin: @items.partition ~> @items.take(3).partition
  type '(Integer limit) -> [Array<LineItem>, Array<LineItem>] r { r[0].size + r[1].size == @items.size }'
  def split(limit) = @items.partition { |item| item.unit_cents > limit }

  # holds: Cart#lines  twin: @items.each_with_index ~> @items.drop(1).each_with_index
  type '() -> Array<String> r { r.size == @items.size }'
  def lines = @items.each_with_index.map { |item, index| "#{index + 1}. #{item.sku} x#{item.quantity}" }

  # holds: Cart#skus  twin: .uniq ~> .uniq.drop(1)
  type '() -> Array<Symbol> r { r.size <= @items.size && r.empty? == @items.empty? }'
  def skus = @items.map(&:sku).uniq

  # holds: Cart#discounted  twin: percent / 100 ~> percent / 99
  type '(Integer p { 0 <= p <= 100 }) -> Integer r { 0 <= r <= subtotal }'
  def discounted(percent) = subtotal - (subtotal * percent / 100)

  # fails: Cart#average_price  by: Cart.new.average_price
  type '() -> Integer'
  def average_price = subtotal / units

  # holds: Cart#to_h  twin: _1.sku.to_s ~> _1.sku
  type '() -> { count: Integer, total: Integer t { t >= 0 }, skus: Array<String> }'
  def to_h = { count: @items.size, total: subtotal, skus: @items.map { _1.sku.to_s } }
end
