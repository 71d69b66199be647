require "rtr"

# A signature is proved for ordinary inputs, so it says nothing of a call with others.
class Unusual
  extend RTR::Annotate

  # holds: Unusual#look_up
  type '(Hash<Symbol, Integer> table) -> Integer or nil', modular: true, pure: true
  def look_up(table) = table[:a]

  # never proved: Unusual#with_default  by: Unusual.new.with_default
  type '() -> Integer or nil'
  def with_default = look_up(Hash.new("none"))

  # never proved: Unusual#recur_with_default  by: Unusual.new.recur_with_default({}, 1)
  type '(Hash<Symbol, Integer> table, Integer n) -> Integer or nil'
  def recur_with_default(table, n) = n <= 0 ? table[:a] : recur_with_default(Hash.new("none"), n - 1)

  # holds: Unusual#top
  type '(Range<Integer> range) -> Integer', modular: true, pure: true
  def top(range) = range.end

  # never proved: Unusual#endless  by: Unusual.new.endless
  type '() -> Integer'
  def endless = top(1..)

  # holds: Unusual#push
  type '(to: Array) -> Array', modular: true
  def push(to:) = to << 1

  # never proved: Unusual#frozen_keyword  by: Unusual.new.frozen_keyword
  type '() -> Array'
  def frozen_keyword = push(to: [].freeze)

  # holds: Unusual#push_inside
  type '([Array] rows) -> Array', modular: true
  def push_inside(rows) = rows[0] << 1

  # never proved: Unusual#frozen_element  by: Unusual.new.frozen_element
  type '() -> Array'
  def frozen_element = push_inside([[].freeze])
end
