require "rtr"

# A returned proc meets what it, and its maker, froze.
class Box
  extend RTR::Annotate
  var_type :@s, "String"
  attr_reader :s

  def initialize(s) = @s = s
end

class A
  extend RTR::Annotate
  NAME = "x".freeze
  # never proved: A#twice  by: A.new.twice.then { _1.call; _1.call }
  type "() -> { () -> %any }"
  def twice = (text = +""; -> { text << "a"; text.freeze })

  # fails: A#held  by: A.new.held.call
  type "() -> { () -> %any }"
  def held = (box = Box.new(NAME); -> { box.s << "a" })
end
