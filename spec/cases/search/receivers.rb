# frozen_string_literal: true

require "rtr"
require "date"

# The engine knows nothing of Marshal, so only a real run can refute what calls this.
module Hiding
  def hide(value) = Marshal.load(Marshal.dump(value))
end

# Its bug needs a state that takes several calls to reach.
class Basket
  extend RTR::Annotate
  include Hiding

  def initialize
    @prices = []
    @coupon = 0
  end

  type '(Integer p { p > 0 }) -> self', verify: false
  def add(price) = tap { @prices << price }

  def redeem = @coupon += 1

  # fails: Basket#total  by: Basket.new.tap(&:redeem).tap(&:redeem).add(1).total
  type '() -> Integer r { r >= 0 }'
  def total = @prices.empty? ? 0 : hide(@prices).sum - @coupon

  # never refuted: Basket#dearest
  type '() -> Integer r { r >= 0 }'
  def dearest = hide(@prices).max || 0
end

# Nothing says what its constructor takes.
class Parcel
  extend RTR::Annotate
  include Hiding

  def initialize(weights, label, carrier, width, rates)
    @weights = weights
    @label = label
    @carrier = carrier
    @width = width
    @rates = rates
  end

  # fails: Parcel#mean  by: Parcel.new([], "", nil, 1, {}).mean
  type '() -> Integer'
  def mean = @weights.sum / hide(@weights.size)

  # fails: Parcel#initial  by: Parcel.new([], "", nil, 1, {}).initial
  type '() -> String'
  def initial = hide(@label.upcase)[0]

  # fails: Parcel#share  by: Parcel.new([], "", nil, 1, {}).share(0)
  type '(Integer) -> Integer'
  def share(people) = 100 / hide(people)

  # never refuted: Parcel#carrier
  type '(%bool) -> Basket or nil'
  def carrier(wanted) = hide(wanted) ? @carrier : nil

  # never refuted: Parcel#tracking
  type '() -> String'
  def tracking = hide(@carrier.track(@label))

  # never refuted: Parcel#area
  type '() -> Float or nil'
  def area = (hide(@width * @width) if @width > 1)

  # never refuted: Parcel#thirds
  type '() -> true'
  def thirds = (hide(@width / 2) * 2) == @width

  # never refuted: Parcel#postage
  type '() -> Integer'
  def postage = hide(@rates[:base]) + @rates[:fuel]
end

# A field's type tells what the constructor takes, and the invariant which of those count.
class Interval
  extend RTR::Annotate
  include Hiding

  var_type :@from, 'Integer'
  var_type :@to, 'Integer'
  invariant '@from <= @to'

  def initialize(from, to)
    @from = from
    @to = to
  end

  attr_reader :to

  # never refuted: Interval#length
  type '() -> Integer r { r >= 0 }'
  def length = hide(@to) - @from

  # never refuted: Interval#other_length
  type '(Interval) -> Integer r { r >= 0 }'
  def other_length(other) = hide(other.length)

  # fails: Interval#density  by: Interval.new(0, 0).density
  type '() -> Integer'
  def density = 100 / hide(length)
end

# Its constructor freezes it, so a proof may not take it to be unfrozen.
class Price
  extend RTR::Annotate

  var_type :@text, 'String or nil'

  def initialize
    @text = nil
    freeze
  end

  # fails: Price#text  by: Price.new.text
  type '() -> String'
  def text = @text ||= "free"
end

# What is outside the claim, or breaks a premise, refutes nothing.
class Excused
  extend RTR::Annotate
  include Hiding

  def initialize = @notes = []

  def seal = @notes.freeze && (@sealed = true)

  # never refuted: Excused#note
  type '(String) -> Array<String>'
  def note(text) = @notes << hide(text)

  # never refuted: Excused#written
  type '(Integer) -> Integer'
  def written(number) = hide(number).positive? ? number : raise(ArgumentError, "not positive")

  # never refuted: Excused#endless
  type '(Integer) -> 0', timeout: 1
  def endless(number)
    number = hide(number)
    number -= 2 until number.zero?
    number
  end

  # never refuted: Excused#bottomless
  type '(Integer) -> Integer'
  def bottomless(number) = hide(number).zero? ? 0 : bottomless(number - 1)

  # never refuted: Excused#vast
  type '(Integer n { n >= 0 }) -> Integer'
  def vast(count) = ("ab" * hide(count)).size

  # never refuted: Excused#missing
  type '() -> String'
  def missing = File.read(hide("/no/such/file"))

  # never refuted: Excused#calling
  type '(Integer) { (Integer) -> Integer } -> Integer'
  def calling(number) = yield(hide(number))
end

# Neither is ready for use when `new` is given nothing.
class Pager
  extend RTR::Annotate
  include Hiding

  def initialize(*arguments) = (@page, @size = hide(arguments))

  # never refuted: Pager#offset
  type '() -> Integer'
  def offset = hide(@page) * @size
end

class Screen
  extend RTR::Annotate
  include Hiding

  # never refuted: Screen#heading
  type '() -> String'
  def heading = hide(@title).upcase

  # fails: Screen#footing  by: Screen.new.footing
  type '() -> String'
  def footing = hide(@titel).upcase

  private def before_action = @title = "Home"
end

# The clock and random numbers are inputs.
class Chance
  extend RTR::Annotate
  include Hiding

  # fails: Chance#next_year  by: def Date.today = Date.new(2024, 2, 29); Chance.new.next_year
  type '() -> Date'
  def next_year = hide(Date.today).then { |day| Date.new(day.year + 1, day.month, day.day) }

  # fails: Chance#hour  by: def Time.now = Time.new(2024); Chance.new.hour
  type '() -> Integer r { 1 <= r <= 12 }'
  def hour = hide(Time.now).hour % 12

  # fails: Chance#die  by: srand(0); Array.new(99) { Chance.new.die }
  type '() -> Integer r { 1 <= r <= 20 }'
  def die = hide(rand(20))
end
