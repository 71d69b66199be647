# Collections are sampled without calling their methods, even when they hold themselves.

require "set"

class Key
  def hash = 1
  def eql?(_other) = $recording ? abort("the recorder called eql?") : false
end

class Bag
  # sig: Bag#hold: (Set[Symbol]) -> Integer | (Range[Integer?]) -> Integer | (Hash[Key, Float]) -> Integer
  def hold(_collection) = 1

  # sig: Bag#nest: (Array[Array[Array[Array[untyped]]]]) -> nil
  def nest(_cycle) = nil

  # sig: Bag#first: (Array[String]) -> String?
  def first(items) = items.first
end

colliding = { Key.new => 1.0, Key.new => 2.0 }
$recording = true
bag = Bag.new
[Set[:a], (1..), colliding].each { |collection| bag.hold(collection) }
bag.nest([].tap { |cycle| cycle << cycle })
[[], ["a"]].each { |items| bag.first(items) }
