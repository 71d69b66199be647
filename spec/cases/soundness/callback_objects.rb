# needs: active_record sqlite3
require "rtr/active_record"
require "active_support/all"

# A callback that is an object can roll a save back.
ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
ActiveRecord::Base.connection.create_table(:items) { |t| t.string :name }

class Item < ActiveRecord::Base
  extend RTR::Annotate
  class Veto
    def before_save(_) = raise(ActiveRecord::Rollback)
  end
  before_save Veto.new

  # never proved: Item#store  by: Item.new.store
  type '() -> %bool', timeout: 1
  def store = save
end
