# needs: active_record sqlite3
require_relative "../../support/items_schema"

class Item < Row
  type '() -> %any', verify: false
  def bump = self.n = 2

  # A relation keeps its rows.
  # never proved: Item.again  by: Item.create!(n: 1); Item.again
  type '() -> nil or 1', timeout: 1
  def self.again
    rows = where(n: 1).load
    rows.first&.bump
    rows.first&.n
  end

  # holds: Item.twice
  type '() -> nil or 1'
  def self.twice = where(n: 1).then { |rows| rows.first && rows.last&.n }

  # never proved: Item.respelt  by: Item.create!(n: 2); Item.respelt
  type '() -> nil', timeout: 1
  def self.respelt = where(n: 1, "n" => 2).first

  # holds: Item#peer  twin: where(n: 1) ~> where(n: 2).tap { Item.create!(n: 2) }
  type '() -> nil or 1'
  def peer = (self.n = 5; Item.where(n: 1).order(:id).first&.n)

  # never proved: Item.shared  by: Item.create!(n: 1); Item.shared
  type '() -> nil or 1', timeout: 1
  def self.shared
    rows = where(n: 1)
    rows.where({}).to_a.first&.n = 2
    rows.first&.n
  end

  # never proved: Item.looped  by: Item.create!(n: 1); Item.looped(2)
  type '(Integer) -> Array<nil or 1>', timeout: 1
  def self.looped(count)
    rows = where(n: 1).load
    count.times.map { rows.first.then { |row| row&.n.tap { row&.n = 2 } } }
  end

  # never proved: Item.handed  by: Item.create!(n: 1); Item.handed { _1.to_a.first.n = 2 }
  type '() { (%any) -> %any } -> nil or 1', timeout: 1
  def self.handed
    rows = where(n: 1)
    yield rows
    new.n = 3
    rows.first&.n
  end

  # never proved: Item.escaped  by: Item.create!(n: 2); Item.escaped
  type '() -> nil or 1', timeout: 1
  def self.escaped = where(n: 1).where("1 = 1) OR (1 = 1").first&.n

  # holds: Item.enclosed  twin: where(n: 1) ~> where(n: 2).tap { create!(n: 2, k: 1) }
  type '() -> nil or 1'
  def self.enclosed = where(n: 1).where("(k = 1) OR (k IN (2, 3))").first&.n

  # never proved: Item.outer  by: Team.create!; Item.outer
  type '() -> Array<Integer>', timeout: 1
  def self.outer = joins("RIGHT JOIN teams ON 0").ids

  # holds: Item.columns_left  twin: %w[id n] ~> %w[id]
  type '() -> Array<String> r { !r.include?("n") }'
  def self.columns_left = column_names - %w[id n]

  # holds: Item#numbered?  assuming with all its columns  twin: :n ~> :total
  type '() -> true'
  def numbered? = respond_to?(:n)
end

class Badge < App; end

class Team < App
  attribute :level, :integer
  has_one :badge
  has_many :items
  has_many :ones, -> { where(n: 1) }, class_name: "Item"
  has_many :peers, ->(team) { where(n: team.level) }, class_name: "Item"

  # holds: Team.unkeyed  twin: new.badge ~> create!.tap { Badge.create!(team_id: _1.id) }.badge
  type '() -> nil'
  def self.unkeyed = new.badge

  # fails: Team.keyed  by: Team.keyed
  type '() -> nil'
  def self.keyed = Badge.create!(team_id: 5).then { new(id: 5).badge }

  # holds: Team#first_one  assuming has the n that it asks for
  type '() -> nil or 1'
  def first_one = ones.first&.n

  # Rails keeps the query that the scope first built.
  # never proved: Team#peer?  by: Team.create!(level: 1).tap { _1.peers.create!; _1.level = 2 }.peer?
  type '() -> true', timeout: 1
  def peer? = peers.where(k: nil).first.then { |item| item.nil? || item.n == level }

  # fails: Team.assigned  by: Team.assigned
  type '() -> true', records: :valid
  def self.assigned = new.tap { _1.items = [Item.new] }.items.all?(&:persisted?)
end

class Pet < App
  # never proved: Pet.number  by: Cat.create!(n: 1); Pet.number
  type '() -> nil or Integer', timeout: 1
  def self.number = Pet.where(n: 1).first&.n
end

class Cat < Pet
  attribute :n, :string
end
