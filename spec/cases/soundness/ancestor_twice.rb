require "rtr"

# A module can be among the ancestors twice.
module Doubling
  def n = super * 2
end

class Base
  def n = 1
end

class Child < Base
  def n = super + 1
end
Child.prepend(Doubling)
Base.prepend(Doubling)
class A
  extend RTR::Annotate
  # never proved: A#m  by: A.new.m
  type "() -> nil"
  def m = Child.new.n
end
