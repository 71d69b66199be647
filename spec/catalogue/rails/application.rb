# frozen_string_literal: true

# The models and the controller that the entries use. With PGDATABASE set, they are on that PostgreSQL database.
ENV["RAILS_ENV"] = "test"
require "rtr/active_record"
require "rtr/action_pack"
require "active_support/all"

POSTGRESQL = ENV.key?("PGDATABASE")
MODERN = ActiveRecord.version >= Gem::Version.new("7.1")

ActiveSupport::Deprecation.silenced = true unless MODERN
Time.zone_default = Time.find_zone("Pacific Time (US & Canada)")
ActiveRecord::Base.time_zone_aware_attributes = true
ActiveRecord::Base.establish_connection(POSTGRESQL ? { adapter: "postgresql" } : "sqlite3::memory:")
ActiveRecord::Schema.verbose = false
ActiveRecord::Schema.define do
  create_table(:shops) { |t| t.string :name }
  create_table(:signs) { |t| t.references :shop }
  create_table(:notes) { |t| t.references :subject, polymorphic: true }
  create_table(:pairs, primary_key: %i[left right]) { |t| t.integer :left, :right }
  create_table :items do |t|
    t.references :shop
    t.string :name, :code, :type
    t.text :tags, :words
    t.integer :stock, :state, :size
    t.float :weight
    t.decimal :price, precision: 8, scale: 2
    t.boolean :sold
    t.date :due_on
    t.datetime :seen_at, precision: 0
    t.json :extras
    t.timestamps
  end
  create_table(:tokens, id: :uuid) { |t| t.integer :uses, array: true } if POSTGRESQL
end

module Words
  def self.load(text) = text.to_s.split
  def self.dump(words) = words.join(" ")
end

class Shop < ActiveRecord::Base
  has_many :items
  has_many :cheap_items, -> { where(stock: 1) }, class_name: "Item"
  has_many(:sold_items, class_name: "Item") { def head_count = count }
  has_many :notes, as: :subject
  has_one :sign, dependent: :destroy
end

class Sign < ActiveRecord::Base
  belongs_to :shop
  has_many :items, through: :shop
end

class Note < ActiveRecord::Base
  delegated_type :subject, types: %w[Shop]
end

class Item < ActiveRecord::Base
  belongs_to :shop, optional: true
  has_one :sign, through: :shop
  store_accessor :extras, :colour
  scope :dear, ->(least) { where(stock: least..) }
  default_scope { order(:id) }
  if MODERN
    enum :state, %i[fresh stale]
    enum :size, %i[small large], validate: { allow_nil: true }
    normalizes :code, with: ->(code) { code.empty? ? nil : code }
    serialize :tags, type: Array, coder: YAML
    serialize :words, coder: Words
  else
    enum state: %i[fresh stale], size: %i[small large]
    serialize :tags, Array
    serialize :words, Words
  end

  def self.total = count
end

class Checked < Item
  validates :name, presence: true, length: { in: 2..5 }, format: /\A[a-z]+\z/, exclusion: %w[no]
  validates :stock, numericality: { greater_than: 0, less_than_or_equal_to: :most, odd: true }, allow_nil: true
  validates :code, uniqueness: true, allow_nil: true
  validates :weight, presence: true, on: :update
  validate { errors.add(:sold, "is too soon") if sold }

  def most = 9
end

# Each callback leaves a digit in `steps`.
class Traced < ActiveRecord::Base
  self.table_name = "items"
  self.inheritance_column = "none"
  attr_accessor :steps

  %i[before_validation after_validation before_save after_save before_create after_create before_update after_update
     before_destroy after_destroy after_touch after_commit after_rollback].each_with_index do |macro, index|
    public_send(macro) { trace(index + 1) }
  end
  around_save :surround
  before_save { throw :abort if stock == 1 }
  after_save { raise ActiveRecord::Rollback if stock == 2 }

  def trace(digit) = self.steps = (steps.to_i * 16) + digit

  def surround
    trace(14)
    yield unless stock == 3
    trace(15)
  end
end

# Loading, scopes and messages each run some of its code.
class Noted < ActiveRecord::Base
  self.table_name = "signs"
  attr_reader :given

  default_scope { where(shop_id: 1) }
  after_find { @given = 0 }
  validates :id, absence: { message: ->(record, _) { record.shop_id.to_s } }

  def shop_id=(key)
    @given = key
    super
  end
end

class Pair < ActiveRecord::Base; end
class Token < ActiveRecord::Base; end if POSTGRESQL

class Current < ActiveSupport::CurrentAttributes
  attribute :shop, :note
end

class ShopsController < ActionController::Base
  def choose
    respond_to do |format|
      format.json { head :ok }
      format.html { head :gone }
    end
  end
end
