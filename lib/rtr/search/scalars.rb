# frozen_string_literal: true

require_relative "numbers"
require_relative "texts"
require_relative "calendar"

module RTR
  class Search
    # Values that have no parts. The module for each class can `draw` one, give one `near` another, list the `simpler`
    # ones, and write its `ruby`.
    module Scalars
      # By name, since some are loaded only if the program wants them.
      KINDS = { "Integer" => Integers, "Float" => Floats, "Rational" => Rationals, "BigDecimal" => Decimals,
                "String" => Strings, "Symbol" => Symbols, "Regexp" => Regexps, "Date" => Dates, "Time" => Times }.freeze
      private_constant :KINDS

      class << self
        def for(klass) = KINDS[VM::Reflect.on_module(klass, :name)]

        def draw(klass, dice)
          kind = self.for(klass)
          known = dice.recall(klass) if dice.chance?(dice.literal? ? 0.1 : 0.3)
          value = known && (dice.chance?(0.5) ? known : kind.near(known, dice))
          Scalar.new(dice.note(klass, value || kind.draw(dice)), kind)
        end

        def literal(value) = self.for(value.class)&.then { |kind| Scalar.new(value, kind) } || Opaque.of(value)
      end
    end
  end
end
