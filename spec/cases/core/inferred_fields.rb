require "rtr"

# An instance variable with no var_type has the type of what the class writes to it.
class Turnstile
  extend RTR::Annotate

  def initialize
    @passes = 0
    @last = nil
  end

  def pass = @last = (@passes += 1)

  # holds: Turnstile#doubled  assuming as inferred
  type '() -> Integer r { r.even? }'
  def doubled = @passes * 2

  # fails: Turnstile#after_last  by: Turnstile.new.after_last
  type '() -> Integer'
  def after_last = @last + 1

  # No input is known that makes it negative, and nothing says that it cannot be.
  # not yet proved: Turnstile#passes
  type '() -> Integer r { r >= 0 }'
  attr_reader :passes

  # Its result has a type in RBS, but nothing says what it raises.
  # unknown: Turnstile#code  because String#crypt, which has no model
  type '() -> String'
  def code = "text".dup.crypt("ab")
end
