require "rtr"

# Results that are an object which was already there, or are of a class of their own.
class Sameness
  extend RTR::Annotate

  class Tag < String; end

  # holds: Sameness#separator  twin: partition(mark) ~> partition(mark.dup)
  type '() -> String r { r == "=!" }'
  def separator = (mark = +"="; parts = "a=b".partition(mark); mark << "!"; parts[1])

  # holds: Sameness#last_separator  twin: rpartition(mark) ~> rpartition(mark.dup)
  type '() -> true'
  def last_separator = (mark = +"="; "a=b".rpartition(mark)[1].equal?(mark))

  # holds: Sameness#tallied  twin: tally ~> group_by(&:itself)
  type '() -> false'
  def tallied = [+"a"].tally.keys[0].frozen?

  # fails: Sameness#interned  by: Sameness.new.interned
  type '() -> false'
  def interned = (-"a").equal?(-"a")

  # fails: Sameness#named  by: Sameness.new.named
  type '() -> false'
  def named = :a.name.equal?(:a.name)

  # never proved: Sameness#same_steps  by: Sameness.new.same_steps
  type '() -> false'
  def same_steps = (1..10).step(2) == (1..10).step(2)

  # holds: Sameness#has_last  twin: 1.step(10, 3) ~> 1.upto(10)
  type '() -> true'
  def has_last = 1.step(10, 3).respond_to?(:last)

  # holds: Sameness#stepped  twin: step(2) ~> step(3)
  type '() -> Array r { r == [1, 3, 5] }'
  def stepped = (1..6).step(2).map { |n| n }

  # never proved: Sameness#selected  by: Sameness.new.selected
  type '() -> true'
  def selected = [+"a"].tally.select { true }.keys[0].frozen?

  # fails: Sameness#tagged  by: Sameness.new.tagged
  type '() -> false'
  def tagged = (-Tag.new("a")).is_a?(Tag)

  # never proved: Sameness#in_utc
  type '(Time t) -> Time', modifies: {}
  def in_utc(t) = t.utc

  # holds: Sameness#copied_to_utc  twin: t.getutc ~> t.to_i
  type '(Time t) -> Time', modifies: {}
  def copied_to_utc(t) = t.getutc
end
