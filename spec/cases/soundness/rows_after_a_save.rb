# needs: active_record sqlite3
require "rtr/active_record"
require "active_support/all"

# The tables are not empty once a record has been saved.
ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
ActiveRecord::Base.connection.create_table(:items) { |t| t.string :name }

class Item < ActiveRecord::Base
  extend RTR::Annotate

  # never refuted: Item#counted
  type '() -> Integer r { r >= 1 }', timeout: 1
  def counted = new_record? && save ? Item.count : 1

  # never refuted: Item#newest
  type '() -> Item', timeout: 1
  def newest = new_record? && save ? Item.last : self

  # never refuted: Item#both
  type '(Item other) -> true', timeout: 1
  def both(other) = equal?(other) || !new_record? || !other.new_record? || !save || !other.save || id != other.id
end
