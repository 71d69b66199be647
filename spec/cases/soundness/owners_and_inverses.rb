# needs: active_record sqlite3
require "rtr/active_record"
require "active_support/all"

# An association reaches the record at its other end, and Rails does not keep every value that a record is given.
ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
ActiveRecord::Base.has_many_inversing = true
ActiveRecord::Base.connection.create_table(:lines) { |t| t.integer :order_id }
ActiveRecord::Base.connection.create_table(:orders) do |t|
  t.integer :total, :state
  t.string :name
  t.decimal :price, precision: 8, scale: 2
end

class Order < ActiveRecord::Base
  has_many :lines, after_add: :bump
  has_many :later, ->(order) { where(id: (order.total + 1)..) }, class_name: "Line"
  enum state: %i[open paid]
  scope :borrowed, -> { merge(Line.per_order) }
  scope :how_many, -> { all.size }
  scope :tallied, -> { where(state: 1) } do
    def count = { paid: super }
  end

  def bump(_line) = self.total = 9
end

class Line < ActiveRecord::Base
  belongs_to :order, inverse_of: :lines
  def self.per_order = group(:id)
end

class Preset < ActiveRecord::Base
  self.table_name = "lines"
  attribute :order_id, default: 1
  belongs_to :order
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

  # never proved: Desk#preset
  type '() -> nil', timeout: 1
  def preset = Preset.new.order

  # holds: Desk#later  twin: order.later ~> Order.new.later
  type '(Order order { order.total }) -> ActiveRecord::Relation'
  def later(order) = order.later

  # fails: Desk#later_of_any  by: Desk.new.later_of_any(Order.new)
  type '(Order order) -> ActiveRecord::Relation'
  def later_of_any(order) = order.later

  # never proved: Desk#extended  by: Desk.new.extended
  type '() -> Integer', timeout: 1
  def extended = Order.tallied.count

  # never refuted: Desk#how_many
  type '() -> Integer', timeout: 1
  def how_many = (Order.count; Order.how_many)

  # never refuted: Desk#label
  type '() -> String', timeout: 1
  def label = (Order.count; Order.new(state: :paid).state << "!")

  # never refuted: Desk#renamed
  type '() -> String r { r == "ab" }', timeout: 1
  def renamed = (Order.count; name = +"a"; order = Order.new(name:); name << "b"; order.name)
end
