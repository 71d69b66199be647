# needs: active_record sqlite3
require "rtr/active_record"
require "active_support/all"

ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
ActiveRecord::Base.connection.create_table(:suppliers) do |t|
  t.string :name
  t.string :email
  t.integer :lead_days
end
ActiveRecord::Base.connection.create_table(:items) do |t|
  t.references :supplier
  t.string :sku
  t.string :state
  t.integer :stock, default: 0
  t.integer :reserved
  t.integer :priority
  t.decimal :price, precision: 8, scale: 2
  t.float :weight
  t.boolean :fragile
  t.date :expires_on
  t.datetime :counted_at
  t.timestamps
end

# Calculations, callbacks, validations, transactions, dirty tracking and casts.
module Archivable
  extend ActiveSupport::Concern
  extend RTR::Annotate

  included do
    scope :counted, -> { where.not(counted_at: nil) }
  end

  class_methods do
    def page_size = 25
  end
end

class Supplier < ActiveRecord::Base
  extend RTR::Annotate

  has_many :items
  before_validation :tidy_email
  validates :name, presence: true

  # holds: Supplier#display_name
  type '() -> String r { !r.empty? }'
  def display_name = name.presence || "Unnamed"

  # fails: Supplier#normalize_email  by: Supplier.new.normalize_email
  type '() -> %any'
  def normalize_email = self.email = email.downcase

  # holds: Supplier#tidy_email
  type '() -> String or nil'
  def tidy_email = self.email = email&.strip&.downcase

  # holds: Supplier#units
  type '() -> Integer r { r >= 0 }'
  def units = items.sum { |item| [item.stock.to_i, 0].max }

  # holds: Supplier#largest_stock
  type '() -> Integer'
  def largest_stock = items.maximum(:stock) || 0

  # fails: Supplier#headroom  by: Supplier.new.headroom
  type '() -> Integer'
  def headroom = 100 - items.maximum(:stock)

  # holds: Supplier#stock_value
  type '() -> Numeric'
  def stock_value = items.sum(:price)

  # fails: Supplier#average_price  by: Supplier.new.average_price
  type '() -> Numeric'
  def average_price = items.average(:price).round(2)

  # holds: Supplier#stocks?
  type '(String) -> %bool'
  def stocks?(sku) = items.exists?(sku: sku)

  # holds: Supplier#item_numbers
  type '() -> Array<Integer>'
  def item_numbers = items.ids

  # holds: Supplier#urgent_count
  type '() -> Integer r { r >= 0 }'
  def urgent_count = items.high.count + items.counted.size

  # holds: Supplier#fragile_count
  type '() -> Integer r { r >= 0 }'
  def fragile_count = items.count(&:fragile?)

  # holds: Supplier#any_fragile?
  type '() -> %bool'
  def any_fragile? = items.any?(&:fragile?)

  # never refuted: Supplier#skus
  type '() -> Array<String or nil>'
  def skus = items.pluck(:sku)

  # holds: Supplier#draft_parcel
  type '(Integer n) -> Parcel r { r.attempts == 0 && r.units == n && r.new_record? }'
  def draft_parcel(n) = Parcel.new(units: n)

  # fails: Supplier#empty_parcel  by: Supplier.new.empty_parcel
  type '() -> Integer'
  def empty_parcel = Parcel.new.units

  # fails: Supplier#standing  by: Supplier.create!(name: "A", email: "a").standing
  type '() -> Integer'
  def standing = persisted? ? id + lead_days : 0

  # holds: Supplier#add_item
  type '(String) -> Item'
  def add_item(sku) = items.create!(sku: sku)

  # holds: Supplier#check_name
  type '() -> %any'
  def check_name
    errors.add(:name, "is too long") if name && name.size > 40
  end

  # fails: Supplier#check_lead  by: Supplier.new.check_lead
  type '() -> %any'
  def check_lead
    errors.add(:lead_days, "is negative") if lead_days < 0
  end

  # fails: Supplier#rename  by: Supplier.new.rename(" ")
  type '(String) -> true'
  def rename(text) = update(name: text)

  # holds: Supplier#rename!
  type '(String) -> true'
  def rename!(text)
    update!(name: text)
    true
  end
end

class Item < ActiveRecord::Base
  extend RTR::Annotate
  include Archivable

  belongs_to :supplier
  enum priority: { low: 0, high: 1 }
  enum state: { active: "active", retired: "retired" }, _prefix: true
  attribute :note, :string
  after_initialize { self.reserved ||= 0 }

  # fails: Item#available  by: Item.new(stock: nil).available
  type '() -> Integer'
  def available = stock - reserved.to_i

  # holds: Item.pages
  type '() -> Integer r { r >= 0 }'
  def self.pages = (count + page_size - 1) / page_size

  # holds: Item#rank
  type '() -> Integer r { r == 0 || r == 1 }'
  def rank = priority ? Item.priorities[priority] : 0
end

ActiveRecord::Base.connection.create_table(:parcels) do |t|
  t.references :supplier
  t.string :state
  t.integer :units
  t.integer :attempts, default: 0
  t.decimal :price, precision: 8, scale: 2
  t.float :weight
  t.date :due_on
  t.datetime :sent_at
  t.datetime :received_at
end

class Parcel < ActiveRecord::Base
  extend RTR::Annotate

  belongs_to :supplier
  enum state: { packed: "packed", sent: "sent", lost: "lost" }

  # holds: Parcel#label
  type '() -> String'
  def label
    case state
    when "packed" then "Ready"
    when "sent", "lost" then "Gone"
    else "New"
    end
  end

  # holds: Parcel#dispatch
  type '() -> %any r { sent? }'
  def dispatch
    self.state = :sent
    self.sent_at = Time.current
  end

  # holds: Parcel#lose
  type '() -> %bool or nil'
  def lose = sent? && lost!

  # holds: Parcel#overdue?
  type '() -> %bool'
  def overdue? = due_on.present? && due_on < Date.current

  # fails: Parcel#late?  by: Parcel.new.late?
  type '() -> %bool'
  def late? = due_on.past?

  # holds: Parcel#reminder_on
  type '() -> Date or nil r { r.nil? || r < due_on }'
  def reminder_on = due_on && due_on - 2.days

  # fails: Parcel#transit_seconds  by: Parcel.new(received_at: Time.at(0)).transit_seconds
  type '() -> Float or nil'
  def transit_seconds = received_at && received_at - sent_at

  # holds: Parcel#cents
  type '() -> Integer'
  def cents = price&.finite? ? (price * 100).to_i : 0

  # holds: Parcel#set_price
  type '(Integer cents { 0 <= cents < 100000 }) -> %any r { price * 100 == cents }'
  def set_price(cents) = self.price = cents.to_d / 100

  # holds: Parcel#set_rough_price
  type '(Float) -> BigDecimal or nil'
  def set_rough_price(amount)
    self.price = amount
    price
  end

  # holds: Parcel#heavy?
  type '() -> %bool'
  def heavy? = weight? && weight > 20

  # holds: Parcel#retry_once
  type '() -> Integer r { r == old(attempts.to_i) + 1 }'
  def retry_once
    increment(:attempts)
    attempts
  end

  # holds: Parcel#assign_units
  type '(Integer n) -> Integer r { r == n }'
  def assign_units(n)
    assign_attributes(units: n)
    units
  end

  # holds: Parcel#write_units
  type '(Integer n) -> Integer r { r == n }'
  def write_units(n)
    write_attribute(:units, n)
    read_attribute(:units)
  end

  # holds: Parcel#units_delta
  type '() -> Integer'
  def units_delta = units_changed? ? units.to_i - units_was.to_i : 0

  # holds: Parcel#hand_to
  type '(Supplier other) -> %any r { supplier == other }'
  def hand_to(other) = self.supplier = other

  # fails: Parcel#hand_back  by: Parcel.new.hand_back(Supplier.new(id: 1))
  type '(Supplier other) -> %any r { supplier_id.nil? }'
  def hand_back(other) = self.supplier = other

  # holds: Parcel#stored?
  type '() -> %bool'
  def stored? = (logger&.info("saving"); save)

  # never proved: Parcel#unchanged?
  type '() -> true'
  def unchanged? = units_was == units

  # holds: Parcel#sender
  type '() -> String'
  def sender = supplier&.name || "unknown"

  # holds: Parcel#to_param
  type '() -> String'
  def to_param = "#{id}-parcel"

  # holds: Parcel#atomically
  type '() -> Integer r { r == 1 }'
  def atomically
    transaction { update!(units: 1) }
    1
  end

  # never proved: Parcel#locked
  type '() -> %any'
  def locked = with_lock { update!(units: units + 1) }

  # fails: Parcel#resend  by: Parcel.new(attempts: nil).resend
  type '() -> %any'
  def resend
    save!
    attempts + 1
  end

  # fails: Parcel#bump  by: Parcel.new(attempts: nil).bump
  type '() -> %any'
  def bump = update!(attempts: attempts + 1)

  # holds: Parcel#open?
  type '() -> %bool r { r == (packed? || sent?) }'
  def open? = state.in?(%w[packed sent])
end
