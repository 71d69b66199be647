require "rtr"

# A callee is proved for unfrozen inputs, however deep they lie.
class Holder
  attr_reader :s

  def initialize(s) = @s = s
end

class A
  extend RTR::Annotate
  NAME = "x".freeze
  # holds: A#copy
  type "(Integer n { n >= 0 }, String s) -> String", pure: true
  def copy(n, s) = n == 0 ? s.clone << "a" : copy(n - 1, s)

  # never proved: A#pure  by: A.new.pure(100)
  type "(Integer n { n >= 100 }) -> String"
  def pure(n) = copy(n, NAME)

  # holds: A#grow
  type "(Integer n { n >= 0 }, Holder h) -> %any"
  def grow(n, h) = n == 0 ? (String === h.s && h.s << "a") : grow(n - 1, h)

  # fails: A#field  by: A.new.field(100)
  type "(Integer n { n >= 100 }) -> %any"
  def field(n) = grow(n, Holder.new(NAME))

  # holds: A#dig
  type "(Integer n { n >= 0 }, Array<Array<Array<Array<String>>>> a) -> %any"
  def dig(n, a) = n == 0 ? a.dig(0, 0, 0, 0)&.concat("a") : dig(n - 1, a)

  # fails: A#deep  by: A.new.deep(100)
  type "(Integer n { n >= 100 }) -> %any"
  def deep(n) = dig(n, [[[[NAME]]]])
end
