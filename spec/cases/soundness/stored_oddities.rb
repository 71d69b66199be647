require "rtr"

# What the method itself stores stays frozen, or keeps its default, whatever runs next.
class A
  extend RTR::Annotate
  NAME = "x".freeze
  var_type :@s, "String"
  var_type :@h, "Hash<Integer, Integer>"
  def initialize = (@s = +""; @h = {})

  # fails: A#frozen  by: A.new.frozen {}
  type "() { () -> %any } -> %any"
  def frozen = (@s = NAME; yield; @s << "a")

  # fails: A#default  by: A.new.default {}
  type "() { () -> %any } -> nil"
  def default = (@h = Hash.new(1); yield; @h.empty? ? @h[1] : nil)

  # fails: A#recurs  by: A.new.recurs(1)
  type "(Integer n { n >= 0 }) -> %any"
  def recurs(n) = n == 0 ? (@s = NAME) : (recurs(n - 1); @s << "a")

  # fails: A#recurs_default  by: A.new.recurs_default(1)
  type "(Integer n { n >= 0 }) -> %any"
  def recurs_default(n) = n == 0 ? (@h = Hash.new("a")) : (recurs_default(n - 1); (@h[1] || 0) + 1)
end
