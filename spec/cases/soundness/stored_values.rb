# needs: active_record sqlite3
require "rtr/active_record"
require "active_support/all"

# A column's value is cast when it is assigned, and read back when it is saved.
ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
ActiveRecord::Base.connection.create_table(:items) do |t|
  t.integer :status, :stage
  t.string :name, :kind
  t.datetime :at, precision: 6
  t.time :opens_at
end

class Item < ActiveRecord::Base
  extend RTR::Annotate
  enum status: { unset: nil, open: 0 }, stage: { done: 1, closed: 1 }, kind: { x: "y", y: "x" }

  # never proved: Item#unset_status  by: Item.new.unset_status
  type '() -> nil', timeout: 1
  def unset_status = (self.status = nil; status)

  # holds: Item#stage_name  assuming neither changed nor compared by identity
  type '() -> String r { r == "closed" }'
  def stage_name = (self.stage = :closed; stage)

  # holds: Item#cut  twin: 10**7 ~> 10**6
  type '() -> true'
  def cut = (self.at = Time.at(Rational(1, 10**7)); at.to_r == 0)

  # fails: Item#too_little_to_cut  by: Item.new.too_little_to_cut
  type '() -> true'
  def too_little_to_cut = (self.at = Time.at(Rational(1, 10**10)); at.to_r == 0)

  # never refuted: Item#crossed
  type '() -> true', timeout: 1
  def crossed = Item.new.tap(&:x!).kind == "y"
end

class Plain < ActiveRecord::Base
  extend RTR::Annotate
  self.table_name = "items"
  enum stage: { done: 1, closed: 1 }

  # never refuted: Plain#synonym
  type '() -> true', timeout: 1
  def synonym = (record = Plain.new(stage: :closed); !record.save || record.stage == "done")

  # never refuted: Plain#copied
  type '() -> true', timeout: 1
  def copied = (record = Plain.new(name: "a"); name = record.name; !record.save || !name.equal?(record.name))
end

class Numbered < ActiveRecord::Base
  extend RTR::Annotate
  self.table_name = "items"
  enum kind: %i[draft paid]

  # never refuted: Numbered#lost
  type '() -> false', timeout: 1
  def lost = Numbered.new.tap(&:paid!).paid?

  # never refuted: Numbered#reread
  type '() -> false', timeout: 1
  def reread = (time = Time.at(5); record = Numbered.new(at: time); record.save && record.at.equal?(time))
end

Time.zone_default = Time.find_zone("UTC")

class Zoned < ActiveRecord::Base
  extend RTR::Annotate
  self.table_name = "items"
  def self.time_zone_aware_attributes = true

  # holds: Zoned#instant  twin: at.to_r ~> at.to_r + 1
  type '() -> true'
  def instant = (self.at = Time.at(5); at.to_r == 5)

  # never proved: Zoned#time_of_day  by: Zoned.new.time_of_day
  type '() -> true', timeout: 1
  def time_of_day = (self.opens_at = Time.at(5); opens_at.to_r == 5)
end
