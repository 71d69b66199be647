require "rtr"

# Patterns that Ruby reads, or searches with, in a way of its own.
class Patterns
  extend RTR::Annotate

  # holds: Patterns#bracket?  twin: []a] ~> [ab]
  type '(String s { s == "]" }) -> true'
  def bracket?(text) = text.match?(/[]a]/)

  # Ruby tries only the first position of the line, where there is no boundary.
  # never proved: Patterns#word?
  type '() -> true'
  def word? = "-ba".match?(/\b.*a/)

  # holds: Patterns#line?  twin: ^.*a ~> ^.*c
  type '() -> true'
  def line? = "-\nba".match?(/^.*a/)
end
