# needs: active_record sqlite3
require "rtr/active_record"
require "active_support/all"

# The methods that save still mind how many arguments they are given.
ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
ActiveRecord::Base.connection.create_table(:items) { |t| t.string :name }

class Item < ActiveRecord::Base
  extend RTR::Annotate

  # never proved: Item#a  by: Item.create!.a
  type '() -> %any', timeout: 1
  def a = update_attribute(name: "x")

  # never proved: Item#b  by: Item.create!.b
  type '() -> %any', timeout: 1
  def b = update(:name, "x")

  # never proved: Item#c  by: Item.create!.c
  type '() -> %any', timeout: 1
  def c = save(false)

  # never proved: Item#d  by: Item.create!.d
  type '() -> %any', timeout: 1
  def d = update_column(name: "x")
end
