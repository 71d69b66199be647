# needs: active_record sqlite3
require "rtr/active_record"
require "active_support/all"

# An association reaches the record at its other end, and Rails does not keep every value that a record is given.
ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
ActiveRecord::Base.has_many_inversing = true
ActiveRecord::Base.connection.create_table(:lines) { |t| t.integer :order_id }
ActiveRecord::Base.connection.create_table(:orders) do |t|
  t.integer :total
  t.decimal :price, precision: 8, scale: 2
end

class Order < ActiveRecord::Base
  has_many :lines, after_add: :bump
  scope :borrowed, -> { merge(Line.per_order) }

  def bump(_line) = self.total = 9
end

class Line < ActiveRecord::Base
  belongs_to :order, inverse_of: :lines
  def self.per_order = group(:id)
end

class Grouped < ActiveRecord::Base
  self.table_name = "orders"
  default_scope { group(:total) }
end

class Desk
  extend RTR::Annotate

  # never proved: Desk#built  by: Desk.new.built
  type '() -> nil', timeout: 1
  def built = (order = Order.new; order.lines.build; order.total)

  # never proved: Desk#built_on_query  by: Desk.new.built_on_query
  type '() -> nil', timeout: 1
  def built_on_query = (order = Order.new; order.lines.where(id: 1).build; order.total)

  # never proved: Desk#saved_by_parent  by: Desk.new.saved_by_parent
  type '() -> false', timeout: 1
  def saved_by_parent = (order = Order.new; line = Line.new(order:); order.save; line.persisted?)

  # holds: Desk#counted  twin: Order.new ~> Order.new(total: 1)
  type '() -> nil'
  def counted = (order = Order.new; order.lines.count; order.total)

  # never refuted: Desk#cents
  type '(Order order) -> true', timeout: 1
  def cents(order) = (Order.count; price = order.price; price.nil? || !price.finite? || price.round(2) == price)

  # never refuted: Desk#by_default
  type '() -> Hash', timeout: 1
  def by_default = Grouped.count

  # never refuted: Desk#by_another
  type '() -> Hash', timeout: 1
  def by_another = Order.borrowed.count
end
