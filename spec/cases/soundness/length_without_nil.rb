# needs: active_record sqlite3
require "rtr/active_record"
require "active_support/all"

# With allow_nil: false, a missing value fails even a maximum length.
ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
ActiveRecord::Base.connection.create_table(:items) { |t| t.string :name }

class Item < ActiveRecord::Base
  extend RTR::Annotate
  validates :name, length: { maximum: 5 }, allow_nil: false

  # never refuted: Item#width
  type '() -> Integer', timeout: 1
  def width = valid? ? name.size : 0
end
