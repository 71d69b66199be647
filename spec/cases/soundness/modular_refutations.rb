require "rtr"
require "set"

# A modular callee is no reason to believe an input that the solver made up.
class A
  extend RTR::Annotate
  # holds: A#nop
  type "() -> nil", modular: true, pure: true
  def nop = nil

  # never refuted: A#keys
  type "(Hash<:a or :b, Integer> h { h.size == 2 }) -> Integer"
  def keys(h) = (nop; h.fetch(:a))

  # never refuted: A#set
  type "(Set<Integer e { 0 <= e < 3 }> s) -> Integer r { r <= 3 }"
  def set(s) = (nop; s.size)

  # never refuted: A#apart
  type "(Array<Integer> a, Array<String> b { !b.empty? }) -> %bool r { r }"
  def apart(a, b) = (nop; !a.equal?(b))

  # never refuted: A#float
  type "(Float x) -> %bool r { r }"
  def float(x) = (nop; !(x > 0 && x < 5e-324))

  # never refuted: A#ord
  type "(String s { s.size == 1 }) -> Integer r { r <= 0x10FFFF }"
  def ord(s) = (nop; s.ord)

  # never refuted: A#root
  type "(Rational a) -> %bool r { r }"
  def root(a) = (nop; a * a != 2)

  # holds: A#keyword
  type "(k: Integer) -> Integer", modular: true, pure: true
  def keyword(k:) = k

  # never refuted: A#pure
  type "() -> %bool r { r }"
  def pure = keyword(k: 1) == keyword(k: 1)

  # holds: A#both
  type "(Integer n) -> Integer r { r > 0 }", modular: true, pure: true
  type "(Integer n) -> Integer r { r < 10 }", modular: true, pure: true
  def both(_n) = 1

  # never refuted: A#overloads
  type "() -> Integer r { r < 10 }"
  def overloads = both(1)
end
