require "rtr"

# An Integer input may be varied to nil in the search for a counterexample. The receiver may not.
class Integer
  extend RTR::Annotate

  # never refuted: Integer#word_sized?
  type '() -> %bool r { r }'
  def word_sized? = (self + 0).size % 4 == 0 || abs >= 2**30
end
