# frozen_string_literal: true

require "rtr"

class Badge
  extend RTR::Annotate
  var_type :@number, "Integer"
  attr_reader :number

  def initialize(number) = @number = number
  def eql?(other) = Badge === other && number == other.number
  def hash = number.hash
end

class Door
  extend RTR::Annotate

  # holds: Door#admitted  twin: all - banned ~> all + banned
  type '(Array<Badge> a, Array<Badge>) -> Array<Badge> r { r.size <= a.size }'
  def admitted(all, banned) = all - banned

  # fails: Door#kept  by: Door.new.kept(Badge.new(1))
  type '(Badge) -> Array<Badge> r { r.size == 1 }'
  def kept(badge) = [badge] - [Badge.new(badge.number)]

  # fails: Door#dropped  by: Door.new.dropped(Badge.new(1))
  type '(Badge) -> Array<Badge> r { r.empty? }'
  def dropped(badge) = [badge] - [Badge.new(badge.number + 1)]
end

class Key
  def number = 1
  def eql?(other) = number == other.number
  def hash = 1
end

class Smudge
  def hash = "a"
end

class Hook
  extend RTR::Annotate

  # fails: Hook#spare  by: Hook.new.spare([Key.new], [nil])
  type '(Array<Key>, Array<Key or nil>) -> Array'
  def spare(keys, taken) = keys - taken

  # Only long lists are searched by `hash`.
  # never proved: Hook#clean
  type '(Array<Integer>, Array<Smudge>) -> Array'
  def clean(numbers, smudges) = numbers - smudges
end
