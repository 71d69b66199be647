# frozen_string_literal: true

module Fuzz
  # The type of each kind of value, and random values of it.
  class Inputs
    TYPES = {
      "int" => "Integer", "float" => "Float", "bool" => "%bool", "maybe" => "(Integer or nil)", "symbol" => "Symbol",
      "string" => "String", "ints" => "Array<Integer>", "table" => "Hash<Symbol, Integer>", "box" => "Box",
      "boxes" => "Array<Box>", "rack" => "Rack"
    }.freeze
    FLOATS = [0.0, -0.0, 0.1, 0.5, 1.0, -1.5, 2.5, 3.0, 1e308, 5e-324, Float::NAN, Float::INFINITY, -1e16].freeze

    def self.fits?(kind, value)
      case [kind, value]
      in ["ints", Array] then value.all?(Integer)
      in ["table", Hash] then value.keys.all?(Symbol) && value.values.all?(Integer)
      in ["boxes", Array] then value.all? { |box| fits?("box", box) }
      in ["int" | "maybe", Integer] | ["maybe", nil] | ["float", Float] | ["bool", true | false] |
         ["symbol", Symbol] | ["string", String] | ["rack", _] then true
      in ["box", _] then value.respond_to?(:bump)
      else false
      end
    end

    def initialize(random) = @random = random

    # One input is sometimes the very object that an earlier one is.
    def arguments(kinds)
      earlier = {}
      kinds.map { |kind| earlier[kind] = earlier.key?(kind) && @random.rand < 0.3 ? earlier[kind] : send(kind) }
    end

    private

    def pick(choices) = choices.sample(random: @random)

    def int = @random.rand < 0.9 ? @random.rand(-4..6) : @random.rand(-40..40)

    def float = pick(FLOATS)

    def bool = pick([true, false])

    def maybe = pick([int, int, nil])

    def symbol = pick(%i[a b c d])

    def string = Array.new(@random.rand(0..4)) { pick(["a", "a", "b", " ", "1", "-", "\n", "ß"]) }.join.encode("UTF-8")

    def ints = Array.new(pick([0, 1, 1, 2, 3, 4, 8])) { int }

    def table = Array.new(@random.rand(0..4)) { [symbol, int] }.to_h

    def box = Box.new(int).tap { |box| box.link = pick([nil, box, Box.new(int)]) }
  end
end
