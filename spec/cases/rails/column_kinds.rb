# needs: active_record active_record/transaction sqlite3
require "rtr/active_record"
require "active_support/all"

ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
ActiveRecord::Encryption.configure(primary_key: "a" * 32, deterministic_key: "b" * 32, key_derivation_salt: "c" * 32)
ActiveRecord::Base.connection.create_table(:accounts) do |t|
  t.string :email, :token
  t.integer :role
  t.json :settings
  t.text :labels, :rights
  t.references :owner, polymorphic: true
end
ActiveRecord::Base.connection.create_table(:people) { |t| t.string :name }
ActiveRecord::Base.connection.create_table(:seats, primary_key: %i[row place]) { |t| t.integer :row, :place }

module Rights
  def self.load(text) = text.to_s.split(",")
  def self.dump(rights) = rights.join(",")
end

class Person < ActiveRecord::Base; end

# The macros of Rails 7.1 and later.
class Account < ActiveRecord::Base
  extend RTR::Annotate

  normalizes :email, with: ->(email) { "<#{email}>" }
  encrypts :token
  enum :role, %i[guest admin], validate: true
  store_accessor :settings, :theme
  serialize :labels, type: Array, coder: YAML
  serialize :rights, coder: Rights
  delegated_type :owner, types: %w[Person]

  # holds: Account#enter  twin: = text ~> = nil
  type '(String text) -> String r { r.size == text.size + 2 }'
  def enter(text) = (self.email = text; email)

  # holds: Account#token_size  twin: token.to_s ~> token
  type '() -> Integer'
  def token_size = token.to_s.size

  # fails: Account#role_name  by: Account.new(role: "x").role_name
  type '() -> %any r { [nil, "guest", "admin"].include?(r) }'
  def role_name = role

  # holds: Account#promote  twin: :admin ~> :guest
  type '() -> true'
  def promote = (self.role = :admin; admin?)

  # fails: Account#options  by: Account.new(settings: []).options
  type '() -> Hash or nil'
  def options = settings

  # holds: Account#capped?  twin: settings.is_a?(Hash) && ~> settings &&
  type '() -> %bool or nil'
  def capped? = settings.is_a?(Hash) && settings["cap"].is_a?(Integer)

  # fails: Account#theme_name  by: Account.new.theme_name
  type '() -> String', timeout: 30
  def theme_name = theme

  # holds: Account#label_count  twin: labels.size ~> labels.first
  type '() -> Integer'
  def label_count = labels.size

  # holds: Account#right_count  twin: rights.size ~> rights.size - 1
  type '() -> Integer r { r >= 0 }', timeout: 30
  def right_count = rights.size

  # holds: Account#owner_name  twin: person&.name ~> person.name
  type '() -> String or nil'
  def owner_name = person&.name
end

class Seat < ActiveRecord::Base
  extend RTR::Annotate

  # holds: Seat#aisle  twin: id.last ~> id.first
  type '() -> %any r { r == place }'
  def aisle = id.last
end
