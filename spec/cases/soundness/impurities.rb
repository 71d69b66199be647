require "rtr"

# Effects and differences that are easy to overlook.
class A
  extend RTR::Annotate
  # never proved: A#default  by: {}.then { |h| A.new.default(h); raise "changed" if h[0] }
  type "(Hash<Integer, Integer>) -> %any", pure: true
  def default(table) = table.default = 1

  # never proved: A#token
  type "() -> Integer", pure: true, modular: true
  def token = Object.new.hash
end
