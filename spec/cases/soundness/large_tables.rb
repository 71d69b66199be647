require "rtr"

# A table of hundreds of rows is known by the classes in it.
class Tables
  extend RTR::Annotate

  NAMES = (0..2000).to_h { [_1, "name #{_1}".freeze] }.freeze
  BYTES = (0..300).map { (_1 % 256).chr.freeze }.freeze

  # holds: Tables#name  twin: .fetch(code, "none") ~> [code]
  type '(Integer) -> String'
  def name(code) = NAMES.fetch(code, "none")

  # never proved: Tables#accented  by: Tables.new.accented(200)
  type '(Integer i { 0 <= i < 300 }) -> String'
  def accented(i) = "é" + BYTES[i]
end
