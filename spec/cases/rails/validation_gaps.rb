# needs: active_record sqlite3
require_relative "../../support/items_schema"

# A number is validated as it was before the cast.
class Num < Row
  validates :n, numericality: { greater_than: 100 }

  # never proved: Num#assigned_exponent  by: Num.new.assigned_exponent("1e3")
  type '(String s) -> %any r { r }'
  def assigned_exponent(s)
    self.n = s
    !valid? || n > 99
  end

  # never proved: Num#judged_then_assigned  by: Num.new(n: "1e3").judged_then_assigned
  type '() -> %any r { r }'
  def judged_then_assigned = !valid? || (self.n = n) > 100

  # never proved: Num#over_bound  by: Num.new(n: "1e3").over_bound
  type '() -> %any r { r }'
  def over_bound = !valid? || n >= 100

  # holds: Num#assigned_integer
  type '(Integer m) -> %any r { r }'
  def assigned_integer(m) = !update(n: m) || n > 100

  # holds: Num#not_negative
  type '() -> %any r { r }'
  def not_negative = !valid? || n >= 0
end

class Low < Row
  validates :n, numericality: { less_than: 1 }

  # never proved: Low#under_bound  by: Low.new(n: "5e-1").under_bound
  type '() -> %any r { r }'
  def under_bound = !valid? || n <= 1

  # holds: Low#only_n
  type '(Integer m) -> %any r { r }', modifies: { self: [:n] }
  def only_n(m) = (self.n = m) == m
end

class Flo < Row
  validates :rate, numericality: { greater_than: 0 }

  # holds: Flo#positive_rate  assuming too small for a Float
  type '() -> %any r { r }'
  def positive_rate = !valid? || rate > 0
end

# A callback may make a row valid that is not so as it is stored.
class Def < Row
  before_validation { self.n ||= 1 }
  validates :n, numericality: { greater_than: 0 }
  validates :k, presence: true

  # never proved: Def#next_up  by: Def.new.tap { _1.save!(validate: false); raise unless Def.first.valid? }.next_up
  type '() -> %any r { r }', records: :valid
  def next_up = n + 1 > 0

  # holds: Def#other_column
  type '() -> %any r { r }', records: :valid
  def other_column = !k.nil?
end

class Fill < Row
  before_validation { self.name ||= "x" }
  validates :name, presence: true

  # never proved: Fill#named  by: Fill.create!.tap { Fill.update_all(name: nil); raise unless Fill.first.valid? }.reload.named
  type '() -> %any r { r }', records: :valid
  def named = !name.nil?
end

class Tidy < Row
  before_validation { self.name = name&.strip }
  validates :name, presence: true

  # holds: Tidy#named
  type '() -> %any r { r }', records: :valid
  def named = !name.nil?
end

class Aft < Row
  validates :n, presence: true
  after_validation { errors.delete(:n) if flag }

  # never proved: Aft#filled  by: Aft.new(flag: true).tap { _1.save(validate: false) }.filled
  type '() -> %any r { r }', records: :valid
  def filled = !n.nil?
end

class Stop < Row
  validate { throw :abort if flag }
  validates :n, presence: true

  # never proved: Stop#filled  by: Stop.create!(flag: true).filled
  type '() -> %any r { r }', records: :valid
  def filled = !n.nil?
end
