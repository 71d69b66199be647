# needs: active_record sqlite3
require "rtr/active_record"
require "active_support/all"

# A record's errors are one object, and each entry has fields.
ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
ActiveRecord::Base.connection.create_table(:items) { |t| t.string :name }

class Item < ActiveRecord::Base
  extend RTR::Annotate

  # never proved: Item#field  by: Item.new.field
  type '() -> nil', timeout: 1
  def field = errors.add(:name).attribute

  # never proved: Item#same  by: Item.new.same
  type '() -> false', timeout: 1
  def same = errors.equal?(errors)

  # never proved: Item#plain  by: Item.new.plain
  type '() -> false', timeout: 1
  def plain = errors.instance_of?(ActiveModel::Errors)
end
