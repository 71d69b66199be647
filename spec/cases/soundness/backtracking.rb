require "rtr"

# The real match would take hours, so it must not be run.
class Matcher
  extend RTR::Annotate

  # never proved: Matcher#slow  by: Matcher.new.slow
  type '() -> nil'
  def slow = "#{"a" * 40}b".match?(/\A(a+)+\z/)
end
