# needs: active_record sqlite3
require "rtr/active_record"
require "active_support/all"

# A row is stamped before its before_create callbacks run.
ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
ActiveRecord::Base.connection.create_table(:items) { |t| t.integer :year; t.timestamps }

class Item < ActiveRecord::Base
  extend RTR::Annotate
  before_create { self.year = created_at.year }

  # never refuted: Item#store
  type '() -> true', timeout: 1
  def store = !new_record? || save
end
