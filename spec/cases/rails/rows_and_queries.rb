# needs: active_record sqlite3
require_relative "../../support/items_schema"

class Item < Row
  enum state: { open: 0, paid: 1 }

  # never proved: Item#up_to  by: Item.create!.up_to(2**64)
  type '(Integer m) -> %any r { r }'
  def up_to(m)
    r = Item.where(n: ..m).first
    r.nil? || !r.n.nil?
  end

  # never proved: Item#from  by: Item.create!.from(-2**64)
  type '(Integer m) -> %any r { r }'
  def from(m)
    r = Item.where(n: m..).first
    r.nil? || !r.n.nil?
  end

  # never proved: Item#with_data  by: Item.create!.tap { Item.update_all("data = 'null'") }.with_data
  type '() -> %any r { r }'
  def with_data
    r = Item.where.not(data: nil).first
    r.nil? || !r.data.nil?
  end

  # holds: Item#with_day  assuming nothing malformed
  type '() -> %any r { r }'
  def with_day
    r = Item.where.not(day: nil).first
    r.nil? || !r.day.nil?
  end

  # never proved: Item#fits_after_reload  by: Item.create!(n: 1).fits_after_reload
  type '() -> %any r { r }'
  def fits_after_reload
    q = Item.where(n: 1).load
    r = q.first
    return true unless r

    Item.update_all(n: 2)
    r.reload
    s = q.first
    s.nil? || s.n == 1
  end

  # holds: Item#by_buffer  assuming given to `where`
  type '() -> %any r { r }'
  def by_buffer
    s = +"a"
    q = Item.where(name: s)
    s << "x"
    r = q.first
    r.nil? || r.name == "a"
  end

  # holds: Item#at_most
  type '(Integer m) -> %any r { r }'
  def at_most(m) = Item.where(n: ..m).first.then { _1.nil? || _1.n.nil? || _1.n <= m }

  # holds: Item#small
  type '() -> %any r { r }'
  def small = Item.where(n: ..5).first.then { _1.nil? || _1.n <= 5 }
end

# The database still compares it as text.
class Txt < Row
  attribute :name, :integer

  # never proved: Txt#in_range  by: Txt.create!(name: 10).in_range
  type '() -> %any r { r }'
  def in_range
    r = Txt.where(name: 1..5).first
    r.nil? || r.name <= 5
  end
end

class Team < App
  has_many :items
  has_one :badge

  # holds: Team#owns_first  assuming has in memory
  type '() -> %any r { r }'
  def owns_first
    return true if new_record?

    r = items.first
    r.nil? || r.team_id == id
  end

  # holds: Team#owns_first_after_save  assuming has in memory
  type '() -> %any r { r }'
  def owns_first_after_save
    save!
    r = items.first
    r.nil? || r.team_id == id
  end
end

class Badge < App
  belongs_to :team
end
