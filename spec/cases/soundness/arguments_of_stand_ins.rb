# needs: active_record sqlite3
require "rtr/active_record"
require "active_support/all"

# A stand-in takes no arguments that the real method would refuse.
ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
ActiveRecord::Base.connection.create_table(:items) { |t| t.string :name }

class Item < ActiveRecord::Base
  extend RTR::Annotate

  # holds: Item#added  twin: any? ~> empty?
  type '() -> true'
  def added = (errors.add(:name, :too_short, count: 3); errors.any?)

  # never proved: Item#added_to_nothing  by: Item.new.added_to_nothing
  type '() -> %any', timeout: 1
  def added_to_nothing = errors.add(nil)

  # never proved: Item#added_too_much  by: Item.new.added_too_much
  type '() -> %any', timeout: 1
  def added_too_much = errors.add(:name, :blank, "x")

  # never proved: Item#added_to_no_attribute  by: Item.new.added_to_no_attribute
  type '() -> %any', timeout: 1
  def added_to_no_attribute = (errors.add(:total, :blank); errors.full_messages)

  # never proved: Item#empty_for  by: Item.new.empty_for
  type '() -> %any', timeout: 1
  def empty_for = errors.empty?(:name)

  # holds: Item#nested
  type '() -> 1 or nil'
  def nested = transaction(requires_new: true) { 1 }

  # fails: Item#misspelt  by: Item.new.misspelt
  type '() -> 1 or nil'
  def misspelt = transaction(require_new: true) { 1 }

  # never proved: Item#locked  by: Item.new.locked
  type '() -> %any', timeout: 1
  def locked = with_lock(1, 2) { 1 }

  # holds: Item#changed_from
  type '() -> %bool'
  def changed_from = name_changed?(from: "a")

  # never proved: Item#changed_form  by: Item.new.changed_form
  type '() -> %bool', timeout: 1
  def changed_form = name_changed?(form: "a")

  # never proved: Item#saved_with_hash  by: Item.new.saved_with_hash
  type '() -> %any', timeout: 1
  def saved_with_hash = save({ validate: false })
end
