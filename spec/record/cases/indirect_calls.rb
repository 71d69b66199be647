# What was omitted is known through `send`, `new` and `super`. Behind a splat, a default's own value may be either.

class Base
  # sig: Base#initialize: () -> void | (Float) -> void
  def initialize(size = 1) = @size = size

  # sig: Base#sent: () -> Integer | (Integer, Symbol) -> Integer | (unit: Symbol) -> Integer
  def sent(count = 1, style = :plain, unit: :kg) = count

  # sig: Base#splatted: (?Integer) -> Integer | (String) -> String
  def splatted(count = 1) = count

  # The VM keeps a flag for a keyword whose default is computed.
  # sig: Base#computed: () -> Float | (at: Float) -> Float
  def computed(at: rand) = at

  # sig: Base#unnamed: (Array[Integer], *Symbol) -> Integer
  def unnamed((first, _), *) = first

  # sig: Base#passed_on: () { (Integer, String) -> Float } -> Float
  def passed_on(&) = yielding(&)

  def yielding = yield(1, "a")
end

# sig: Base@size: Integer | Float
class Derived < Base
  def initialize = super(2.5)
end

base = Base.new
Derived.new
base.send(:sent)
base.public_send(:sent, 1, :plain)
base.method(:sent).call(unit: :kg)
[[], ["a"]].each { |arguments| base.splatted(*arguments) }
[{}, { at: 0.5 }].each { |keywords| base.computed(**keywords) }
base.unnamed([1, 2], :a)
base.passed_on { |_number, _text| 1.5 }
