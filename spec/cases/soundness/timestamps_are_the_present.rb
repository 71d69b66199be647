# needs: active_record sqlite3
require "rtr/active_record"
require "active_support/all"

# A row is stamped with the present time.
ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
ActiveRecord::Base.connection.create_table(:items) { |t| t.timestamps }

class Item < ActiveRecord::Base
  extend RTR::Annotate

  # never refuted: Item#stamp
  type '() -> Integer r { r >= 0 }', timeout: 1
  def stamp
    before = Time.now.to_i
    new_record? && created_at.nil? && save ? created_at.to_i - before : 0
  end
end
