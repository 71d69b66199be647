require "rtr"

# A block may give a variable its first value.
class A
  extend RTR::Annotate
  PRESET = false
  def descend(n, &block) = n <= 0 ? block.call : descend(n - 1, &block)

  # fails: A#m  by: A.new.m(3)
  type "(Integer n) -> %any r { n < 3 || r.nil? }"
  def m(n)
    found = 1 if PRESET
    descend(n) { found = 2 }
    found
  end
end
