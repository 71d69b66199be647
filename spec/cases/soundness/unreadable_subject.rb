require "rtr"

# Nothing may be assumed of the very method that is under proof.
class A
  extend RTR::Annotate
  # never proved: A#m  by: A.new.m(1)
  type "(Integer) -> %any"
  define_method(:m, &:no_such_method)
end
