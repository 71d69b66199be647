# frozen_string_literal: true

# The tables that several cases in cases/rails share. A subclass of `Row` is a model of `items`.
require "rtr/active_record"
require "active_support/all"

ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
ActiveRecord::Base.connection.create_table(:items) do |t|
  t.integer :n, :k, :state, :team_id
  t.string :name
  t.boolean :flag
  t.float :rate
  t.date :day
  t.datetime :seen_at, :updated_at
  t.json :data
end
ActiveRecord::Base.connection.create_table(:teams)
ActiveRecord::Base.connection.create_table(:badges) { |t| t.integer :team_id }
ActiveRecord::Base.connection.create_table(:pets) do |t|
  t.string :type
  t.integer :n
end

class App < ActiveRecord::Base
  extend RTR::Annotate
  self.abstract_class = true
end

class Row < App
  self.abstract_class = true
  self.table_name = "items"
end
