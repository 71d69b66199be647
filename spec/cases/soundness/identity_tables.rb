require "rtr"

# A Hash that compares by identity does not find an equal key.
class A
  extend RTR::Annotate
  SEEN = {}.compare_by_identity
  # never proved: A#m  by: A.new.m  (effects)
  type "() -> Integer"
  def m = (SEEN["a".dup] = 1; SEEN["a".dup])
end
