# frozen_string_literal: true

require "rtr"
require "bigdecimal"
require "date"
require "set"

# Each method passes a value through Marshal, of which the engine knows nothing, so only a real run can refute it.
class Forms
  extend RTR::Annotate

  RTR.type_alias '%tree', 'Integer or Array<%tree>'
  CODE = /\A[A-Z]{2}-\d{3,5}\z/
  LIMITS = { small: 250, large: 7777 }.freeze

  def hide(value) = Marshal.load(Marshal.dump(value))

  # fails: Forms#union  by: Forms.new.union(:a)
  type '(Integer or Symbol or nil) -> Integer'
  def union(value) = hide(value).to_i

  # never refuted: Forms#mended_union
  type '(Integer or Symbol or nil) -> Integer'
  def mended_union(value) = hide(value).to_s.to_i

  # fails: Forms#tuple  by: Forms.new.tuple([0, ""])
  type '([Integer, String]) -> String'
  def tuple(pair) = hide(pair.last)[pair.first]

  # fails: Forms#record  by: Forms.new.record({ net: 0, count: 0 })
  type '({ net: Integer, count: Integer }) -> Integer'
  def record(line) = line[:net] / hide(line[:count])

  # fails: Forms#depth  by: Forms.new.depth([])
  type '(%tree) -> Integer'
  def depth(tree) = tree.is_a?(Array) ? hide(tree).map { depth(_1) }.max + 1 : 0

  # fails: Forms#duck  by: Forms.new.duck(Struct.new(:weight).new(0))
  type '([weight: () -> Integer]) -> Integer'
  def duck(parcel) = 100 / hide(parcel.weight)

  # never refuted: Forms#refined_duck
  type '([weight: () -> Integer w { w > 0 }]) -> Integer'
  def refined_duck(parcel) = 100 / hide(parcel.weight)

  # fails: Forms#block  by: Forms.new.block([0]) { false }
  type '(Array<Integer> xs { !xs.empty? }) { (Integer) -> %bool } -> Integer'
  def block(numbers, &) = hide(numbers.select(&)).first

  # fails: Forms#adder  by: Forms.new.adder(0).call(0)
  type '(Integer n) -> { (Integer x) -> Integer r { r > x } }'
  def adder(step) = ->(number) { number + hide(step) }

  # fails: Forms#optional  by: Forms.new.optional(0, 0)
  type '(Integer, ?Integer) -> Integer'
  def optional(total, parts = 1) = total / hide(parts)

  # fails: Forms#rest  by: Forms.new.rest(0, 0, 0)
  type '(*Integer) -> Integer r { r < 3 }'
  def rest(*numbers) = hide(numbers).size

  # fails: Forms#keywords  by: Forms.new.keywords(width: 0, pad: "")
  type '(width: Integer w { 0 <= w < 9 }, pad: ?String) -> String'
  def keywords(width:, pad: " ") = "x".ljust(width, hide(pad))

  # fails: Forms#dependent  by: Forms.new.dependent([0], 0)
  type '(Array<Integer e { e >= 0 }> xs, Integer i { 0 <= i < xs.size }) -> Integer'
  def dependent(numbers, index) = hide(numbers)[index + 1]

  # fails: Forms#narrow  by: Forms.new.narrow(1234, 5678)
  type '(Integer a { a * 3 == 3702 }, Integer b { b - a == 4444 }) -> Integer r { r < 0 }'
  def narrow(left, right) = hide(left + right)

  # fails: Forms#pattern  by: Forms.new.pattern("AA-00000")
  type '(CODE) -> String r { r.size <= 4 }'
  def pattern(code) = hide(code)[3..]

  # fails: Forms#constant  by: Forms.new.constant(7777)
  type '(Integer) -> Symbol'
  def constant(weight) = size_of(hide(weight))

  def size_of(weight) = (:large if weight > LIMITS[:large]) || (:small if weight < LIMITS[:large])

  # fails: Forms#command  by: Forms.new.command("set mode")
  type '(String) -> String'
  def command(line)
    verb, name, value = hide(line).split
    return "?" unless verb == "set"
    return "!" unless name == "mode"

    value.upcase
  end

  # fails: Forms#collections  by: Forms.new.collections(Set[0], 0..0, {})
  type '(Set<Integer>, Range<Integer>, Hash<Integer, String>) -> Array<String>'
  def collections(keys, span, names) = hide(keys).grep(span).map { names[_1] }

  # fails: Forms#anniversary  by: Forms.new.anniversary(Date.new(2024, 2, 29))
  type '(Date) -> Date'
  def anniversary(day) = Date.new(day.year + 1, hide(day).month, day.day)

  # fails: Forms#cents  by: Forms.new.cents(BigDecimal("0.29"))
  type '(BigDecimal d { d.finite? && d == d.round(2) && d.abs < 1000 }) -> Integer r { r == d * 100 }'
  def cents(amount) = (hide(amount).to_f * 100).to_i

  # fails: Forms#twice  by: list = [0]; Forms.new.twice(list, list)
  type '(Array<Integer> a, Array<Integer> b) -> Array<Integer> r { r == old(a) }'
  def twice(kept, emptied) = emptied.clear && hide(kept)

  # fails: Forms#hidden  by: Forms.new.send(:hidden, 0)
  type '(Integer) -> Integer'
  private def hidden(number) = 1 / hide(number)
end

# fails: round_trip  by: [" "]
RTR.property("round_trip", '(String text)') { |text| Forms.new.hide(text).split.join(" ") == text }
