# needs: active_record sqlite3
require "rtr/active_record"
require "active_support/all"

ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
ActiveRecord::Base.connection.create_table(:teams) do |t|
  t.string :name, default: "Team"
  t.integer :size, default: 3
  t.integer :level, default: 1
end
ActiveRecord::Base.connection.create_table(:badges) { |t| t.references :team }
ActiveRecord::Base.connection.create_table(:players) do |t|
  t.references :team
  t.integer :goals
  t.integer :number, null: false
  t.boolean :fit
  t.datetime :seen_at, precision: 0
  t.timestamps
end

# Claims that a careless model of Active Record would prove, or would refute.
class Team < ActiveRecord::Base
  extend RTR::Annotate

  has_many :players
  has_one :badge
  enum level: { junior: 0, senior: 1 }
  before_save :stop

  def stop = (raise ActiveRecord::Rollback if size == 0)

  def size=(value)
    super(value && value.abs)
  end

  # never proved: Team#stored?
  type '() -> %bool'
  def stored? = save

  # never proved: Team#counted
  type '(Integer n) -> Integer'
  def counted(n) = transaction { n.zero? ? raise(ActiveRecord::Rollback) : n }

  # holds: Team.fresh
  type '() -> Team r { r.name == "Team" && r.senior? && r.size == 2 }'
  def self.fresh = new(size: -2)

  # fails: Team.sized  by: Team.sized(-1)
  type '(Integer n) -> Team r { r.size == n }'
  def self.sized(n) = new { |team| team.size = n }

  # never proved: Team#grouped
  type '() -> Integer or nil'
  def grouped = players.group(:fit).maximum(:goals)

  # never proved: Team#pairs
  type '() -> Array<Integer or nil>'
  def pairs = players.pluck(:goals, :number)

  # never proved: Team#sign_two
  type '() -> Player'
  def sign_two = players.build([{ number: 1 }, { number: 2 }])

  # holds: Team#promote  twin: senior! ~> update!(size: 9)
  type '() -> %any r { size == old(size) }'
  def promote = senior!
end

class Badge < ActiveRecord::Base
  extend RTR::Annotate

  belongs_to :team
  around_save { |_badge, saving| saving.call if team_id }

  # never proved: Badge#stored?
  type '() -> %bool'
  def stored? = save

  # The inverse association is set too.
  # never proved: Badge#pin
  type '(Team other) -> %any r { other.badge.equal?(old(other.badge)) }'
  def pin(other) = self.team = other
end

class Player < ActiveRecord::Base
  extend RTR::Annotate

  belongs_to :team
  validates :goals, numericality: { greater_than: 0 }, allow_nil: true
  before_save { throw :abort if fit == false }

  # never refuted: Player#stamped
  type '() -> %any r { !r || (id && created_at) }'
  def stamped = new_record? && save

  # never refuted: Player#half_a_goal
  type '() -> true'
  def half_a_goal
    self.goals = 0.5
    valid?
  end

  # never refuted: Player#benched
  type '() -> false'
  def benched = update(fit: false)

  # fails: Player#see  by: Player.new.see(Time.at(0.5))
  type '(Time time) -> %any r { seen_at == time }'
  def see(time) = self.seen_at = time

  # holds: Player#complain
  type '() -> true'
  def complain
    errors.add(:base, "late")
    errors.any?
  end

  # fails: Player#clean?  by: Player.new.tap { _1.errors.add(:base) }.clean?
  type '() -> true'
  def clean? = errors.empty?

  # never proved: Player#revalidate
  type '() -> true'
  def revalidate
    errors.add(:base)
    valid?
    errors.any?
  end

  # holds: Player#flip
  type '() -> %bool r { r == !old(fit) }'
  def flip = toggle(:fit).fit

  # holds: Player#kind
  type '(Team or Player other) -> Symbol r { (r == :team) == other.is_a?(Team) }'
  def kind(other)
    case other
    when Team then :team
    else :player
    end
  end
end
