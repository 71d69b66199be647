# needs: active_record sqlite3
require_relative "../../support/items_schema"

# An exception in a callback halts nothing, if one around it rescues that.
class Guarded < Row
  around_save :guard
  before_save { raise ArgumentError if n == 1 }
  after_save { self.k = 7 }

  def guard
    yield
  rescue ArgumentError
    nil
  end

  # fails: Guarded.untouched  by: Guarded.untouched
  type '() -> nil'
  def self.untouched = new(n: 1).tap(&:save).k
end

class Loud < Row
  after_find { name.upcase }

  # never proved: Loud.any  by: Loud.create!; Loud.any
  type '() -> %any', timeout: 1
  def self.any = first
end

class Quiet < Row
  after_find { name&.upcase }

  # holds: Quiet.any
  type '() -> %any', modifies: {}
  def self.any = first
end

class Stamped < Row
  def self.timestamp_attributes_for_update = super + ["seen_at"]

  # fails: Stamped.unseen  by: Stamped.unseen
  type '() -> nil'
  def self.unseen = create!.seen_at
end

# `save` asks both of these.
class Binned < Row
  def destroyed? = n == 1

  # fails: Binned.kept  by: Binned.kept
  type '() -> true'
  def self.kept = new(n: 1).save
end

class Sealed < Row
  def readonly? = name.empty?

  # holds: Sealed.kept  twin: "a" ~> nil
  type '() -> true'
  def self.kept = new(name: "a").save
end

# A scope gives its values to the writers.
class Watched < Row
  attr_reader :written

  def n=(value)
    @written = true
    super
  end

  # holds: Watched.scoped  twin: k: 1 ~> n: 1
  type '() -> nil'
  def self.scoped = where(k: 1).new.written
end

class Preset < Row
  def self.create(attributes = {}) = super(attributes.merge(k: 9))
  def self.find_by(*) = 5

  # holds: Preset.made  twin: .create( ~> .new(
  type '() -> 9'
  def self.made = all.create(k: 1).k

  # holds: Preset.found  twin: find_by! ~> all.find_by!
  type '() -> 5'
  def self.found = find_by!(n: 1)
end

class Numbering
  def initialize = @count = 0
  def before_save(record) = record.n = (@count += 1)
end

class Numbered < Row
  before_save Numbering.new

  # fails: Numbered.alike?  by: Numbered.alike?
  type '() -> true'
  def self.alike? = create!.n == create!.n
end

class Worded < Row
  validates :n, presence: { message: ->(record, _) { record.name.upcase } }

  # holds: Worded.complaints  twin: new(name: "a") ~> new
  type '() -> Array'
  def self.complaints = new(name: "a").tap(&:valid?).errors.full_messages
end

class Unique < Row
  validates :n, uniqueness: { conditions: -> { where(k: nil.succ) } }

  # fails: Unique.check  by: Unique.check
  type '() -> %bool'
  def self.check = new.valid?
end

class Strict < Row
  validates :n, numericality: { only_integer: true, allow_nil: true }, strict: true

  # fails: Strict.check  by: Strict.check
  type '() -> %bool', raises: []
  def self.check = new(n: 1.5).valid?
end

class Listed < Row
  validates :n, inclusion: { in: [1, 2] }

  # holds: Listed.check  assuming a list that a validation  twin: n: 3 ~> n: 2
  type '() -> false'
  def self.check = new(n: 3).valid?
end
