# needs: active_record sqlite3
require "rtr/active_record"
require "active_support/all"

ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
ActiveRecord::Base.connection.create_table(:customers) { |t| t.string :name }
ActiveRecord::Base.connection.create_table(:orders) do |t|
  t.references :customer
  t.string :code, :note
  t.integer :state, :seats, :first_seat, :last_seat
  t.integer :cents, null: false, default: 0
end
ActiveRecord::Base.connection.create_table(:lines) do |t|
  t.references :order
  t.integer :count
end

class Customer < ActiveRecord::Base
  validates :name, presence: true
end

class Line < ActiveRecord::Base
  belongs_to :order
  validates :count, numericality: { only_integer: true, greater_than: 0 }
end

# What validations say, what `records: :valid` assumes, and what a query says of its rows.
class Order < ActiveRecord::Base
  extend RTR::Annotate

  belongs_to :customer
  has_many :lines
  enum state: %i[open paid]
  validates :customer, :first_seat, :last_seat, presence: true
  validates :code, length: { in: 2..4 }
  validates :seats, numericality: { greater_than: 0 }
  validate { errors.add(:last_seat, "comes first") if first_seat && last_seat && last_seat < first_seat }
  scope :unpaid, -> { where(state: :open) }

  # holds: Order#initial  twin: valid? ~> invalid?
  type '() -> String or nil', timeout: 30
  def initial = (code.chr if valid?)

  # A fraction passes the validation, and is then cut off.
  # fails: Order#share  by: Order.new(seats: 0.5, ...).share
  type '() -> Integer or nil', timeout: 30
  def share = (self.seats = 0.5; 100 / seats if valid?)

  # holds: Order#cents_each  assuming pass their validations  twin: / seats ~> / (seats - 1)
  type '() -> Integer', records: :valid
  def cents_each = cents / seats

  # holds: Order#width  twin: + 1 ~> + 0
  type '() -> Integer r { r >= 1 }', records: :valid, timeout: 30
  def width = last_seat - first_seat + 1

  # holds: Order#buyer  twin: customer.name ~> note
  type '() -> String r { !r.empty? }', records: :valid
  def buyer = customer.name

  # holds: Order#key  twin: id ~> note
  type '() -> Integer', records: :valid
  def key = id

  # holds: Order#pieces  twin: line.count ~> -line.count
  type '() -> Integer r { r >= 0 }', records: :valid, timeout: 30
  def pieces = lines.sum { |line| line.count }

  # holds: Order#same_buyer?  twin: other.customer.name ~> other.note
  type '(Order other) -> %bool', records: :valid, timeout: 30
  def same_buyer?(other) = other.customer.name.casecmp?(customer.name) == true

  # A record is valid as it comes in, and not after the method has changed it.
  # fails: Order#emptied  by: Order.create!(...).emptied
  type '() -> Integer', records: :valid
  def emptied = (self.seats = nil; seats)

  # fails: Order#copied  by: Order.create!(...).copied
  type '() -> Integer', records: :valid
  def copied = Order.new.seats

  # holds: Order.settled  twin: :paid ~> :open
  type '() -> true or nil'
  def self.settled = where(state: :paid).first&.paid?

  # holds: Order.waiting  twin: unpaid ~> all
  type '() -> Array<true>'
  def self.waiting = unpaid.map(&:open?)

  # holds: Order.noted  twin: where.not ~> where
  type '() -> Integer or nil'
  def self.noted = where.not(note: nil).last&.then { _1.note.size }

  # holds: Order#own_lines?  twin: lines.all? ~> Line.all.all?
  type '() -> true'
  def own_lines? = new_record? || lines.all? { |line| line.order_id == id }

  # never proved: Order.either  by: Order.create!(state: :open, ...); Order.either
  type '() -> true or nil'
  def self.either = where(state: :paid).or(where(state: :open)).first&.paid?

  # A relation keeps the records that it has loaded.
  # never proved: Order.changed_meanwhile
  type '() -> true or nil'
  def self.changed_meanwhile
    orders = where(state: :paid).load
    orders.first&.state = :open
    orders.first&.paid?
  end

  # It needs rows.
  # fails: Order#pieces_each  by: Order.create!(...).tap { _1.lines.create!(count: 1) }.pieces_each
  type '() -> Integer', records: :valid, timeout: 30
  def pieces_each = lines.empty? ? 0 : cents / (lines.sum(:count) - lines.count)
end
