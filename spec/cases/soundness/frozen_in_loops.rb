require "rtr"

# What an object from an earlier round holds may be frozen.
class Box
  extend RTR::Annotate
  var_type :@s, "String"
  attr_reader :s

  def initialize(s) = @s = s
end

class A
  extend RTR::Annotate
  NAME = "x".freeze
  # fails: A#m  by: A.new.m(1)
  type "(Integer n) -> String"
  def m(n)
    box = Box.new(+"")
    n.times { box = Box.new(NAME) }
    box.s << "a"
  end
end
