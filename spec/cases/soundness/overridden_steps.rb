# needs: active_record sqlite3
require "rtr/active_record"
require "active_support/all"

# A stand-in must not go past a method of Active Record's that the model overrides.
ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
ActiveRecord::Base.connection.create_table(:items) do |t|
  t.string :name
  t.integer :n, :owner_id
end

class Record < ActiveRecord::Base
  extend RTR::Annotate
  self.abstract_class = true
  self.table_name = "items"
end

class Tidy < Record
  def write_attribute(name, value) = super(name, String === value ? "tidy" : value)
  def read_attribute(name) = super || 1

  # holds: Tidy#written  twin: "tidy" ~> "a"
  type '() -> true'
  def written = (self[:name] = "a"; name == "tidy")

  # fails: Tidy#read  by: Tidy.new.read
  type '() -> nil'
  def read = (self.n = nil; self[:n])

  # never proved: Tidy#asked  by: Tidy.new.asked
  type '() -> false', timeout: 1
  def asked = (self.n = nil; n?)
end

class Deaf < Record
  def _assign_attribute(_name, _value) = nil

  # never proved: Deaf#assigned  by: Deaf.new.assigned
  type '() -> 1', timeout: 1
  def assigned = (assign_attributes(n: 1); n)
end

class Coded < Record
  ALIASED = ActiveRecord.gem_version < Gem::Version.new("7.2")
  self.primary_key = "n"

  # holds: Coded#key  twin: == ~> !=
  type '() -> true'
  def key = (ALIASED ? self[:id] : id) == n

  # never proved: Coded#rekeyed  by: Coded.new.rekeyed
  type '() -> nil', timeout: 1
  def rekeyed = n.nil? ? (self[:id] = 5; n) : nil

  # never proved: Coded#query  by: Coded.new.query
  type '() -> true', timeout: 1
  def query = (self.name = "a"; read_attribute("name?"))
end

class Absolute < Record
  validates :n, numericality: { greater_than_or_equal_to: 0 }
  def n = super&.abs

  # never refuted: Absolute#check
  type '() -> false', timeout: 1
  def check = Absolute.new(n: -1).valid?
end

class Halved < Record
  attribute :n, :integer, default: 1.5
  validates :n, numericality: { only_integer: true }

  # never refuted: Halved#check
  type '() -> false', timeout: 1
  def check = Halved.new.valid?
end

class Draft < Record
  validates :n, presence: true, on: :create
  def default_validation_context = :draft

  # never refuted: Draft#check
  type '() -> true', timeout: 1
  def check = Draft.new.valid?
end

class Trusting < Record
  def valid?(_context) = true

  # never refuted: Trusting#check
  type '() -> true', timeout: 1
  def check = Trusting.new.save
end

class Noting < Record
  belongs_to :owner, class_name: "Draft", optional: true
  def write_attribute(name, value) = (self.n = 7; super)

  # never proved: Noting#detach  by: Noting.new.detach
  type '() -> 1', timeout: 1
  def detach = (self.n = 1; self.owner = nil; n)
end

class Seeded < Record
  def initialize_internals_callback = (super; self.n = 7)

  # never proved: Seeded#fresh  by: Seeded.new.fresh
  type '() -> nil', timeout: 1
  def fresh = Seeded.new.n
end

class Forgiving < Record
  validates :name, presence: true
  after_validation { errors.clear }

  # never refuted: Forgiving#check
  type '() -> false', timeout: 1
  def check = Forgiving.new.valid?
end

class Lenient < Record
  validates :n, numericality: { greater_than: 0 }
  def n_before_type_cast = 5

  # never refuted: Lenient#check
  type '() -> true', timeout: 1
  def check = Lenient.new(n: 0).valid?
end
