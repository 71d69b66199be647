# needs: active_record sqlite3
require "rtr/active_record"
require "active_support/all"

# An enum's name is not frozen after an assignment.
ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
ActiveRecord::Base.connection.create_table(:items) { |t| t.integer :status }

class Item < ActiveRecord::Base
  extend RTR::Annotate
  enum status: { active: 0, gone: 1 }

  # never proved: Item#cold  by: Item.new.cold
  type '() -> true', timeout: 1
  def cold = (self.status = :active; status.frozen?)
end
