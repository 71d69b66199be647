require "rtr"

class Hashes
  extend RTR::Annotate

  # A Hash freezes its String keys.
  # never proved: Hashes#extend_key  by: Hashes.new.extend_key({ "a" => 1 })
  type '(Hash<String, Integer> table) -> String or nil'
  def extend_key(table) = table.keys.first&.<<("x")

  # A keyword need not be a Symbol.
  # holds: Hashes#first_keyword  assuming every keyword is a Symbol
  type '(**Integer) -> Symbol or nil'
  def first_keyword(**options) = options.keys.first

  # fails: Hashes#first_given  by: Hashes.new.first_given(b: 1, a: 2)
  type '(a: Integer, b: Integer) -> :a'
  def first_given(**options) = options.keys.first

  # A default of false is still a default.
  # never proved: Hashes#false_default  by: Hashes.new.false_default(2)
  type '(Integer n) -> nil'
  def false_default(n)
    table = {}
    n.times { table = Hash.new(false) }
    table[1]
  end
end
