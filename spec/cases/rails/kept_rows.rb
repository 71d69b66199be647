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
