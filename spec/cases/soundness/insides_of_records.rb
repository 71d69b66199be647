# needs: active_record sqlite3
require "rtr/active_record"
require "active_support/all"

# What a proof keeps of a record or a relation is not what Rails keeps.
ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
ActiveRecord::Base.connection.create_table(:items) { |t| t.integer :box_id }
ActiveRecord::Base.connection.create_table(:boxes) { |t| t.integer :n }

class Item < ActiveRecord::Base; end

class Box < ActiveRecord::Base
  extend RTR::Annotate
  has_many :items
  scope :by_n, -> { per_n }
  def self.per_n = group(:n)

  def own_flag = @new_record

  # never proved: Box#cloned  by: Box.new.cloned
  type '() -> 1', timeout: 1
  def cloned = (self.n = 1; clone.n = 2; n)

  # never proved: Box#flag  by: Box.new.flag
  type '() -> nil', timeout: 1
  def flag = Box.new.own_flag

  # never proved: Box#same_items  by: Box.new.same_items
  type '() -> false', timeout: 1
  def same_items = items.equal?(items)

  # holds: Box#kind  twin: items.where ~> Item.where
  type '() -> true', timeout: 30
  def kind = items.where(id: 1).is_a?(ActiveRecord::AssociationRelation)

  # holds: Box#how_many  assuming no counter cache
  type '() -> Integer r { r >= 0 }'
  def how_many = items.size

  # never proved: Box#grouped  by: Box.new.grouped
  type '() -> Integer', timeout: 1
  def grouped = Box.by_n.count

  # never proved: Box#loaded  by: Box.new.loaded
  type '() -> false', timeout: 1
  def loaded = Box.all.each(&:n).frozen?

  # never proved: Box#messages  by: Box.new.messages
  type '() -> true', timeout: 1
  def messages = errors[:n].is_a?(Array) == (ActiveRecord::VERSION::MAJOR < 7)

  # never proved: Box#cleared  by: Box.new.cleared
  type '() -> true', timeout: 1
  def cleared = (list = errors.clear; errors.add(:base, "x"); list.empty?)
end
