# frozen_string_literal: true

module RTR
  module ActiveRecord
    module Runs
      # Draws what is assigned to a column.
      class ColumnValues
        TYPES = {
          integer: "Integer", float: "Float", decimal: "BigDecimal", string: "String", boolean: "%bool", date: "Date",
          time: "Time", time_of_day: "Time", array: "Array<String or Integer>", custom: "String or Integer or Time",
          json: "Hash<String, Integer or String> or Array<Integer or String> or String or Integer",
          serialized: "Array<String or Integer> or Hash<String, Integer or String>"
        }.freeze
        RANGES = { int4range: "Integer", int8range: "Integer", numrange: "Integer", daterange: "Date", tsrange: "Time",
                   tstzrange: "Time" }.transform_values { |bound| "Range<#{bound}>" }.freeze
        private_constant :TYPES, :RANGES

        def self.for?(column) = !column.names.nil? || !type_of(column).nil?

        def self.type_of(column) = TYPES[column.kind] || RANGES[column.type.type.type]

        # With `finite`, a date is never infinite.
        def initialize(generator, mentions, finite:)
          @generator = generator
          @dice = generator.dice
          @mentions = mentions
          @finite = finite
        end

        def draw(column, may_be_nil:)
          @generator.drawn { may_be_nil && @dice.chance?(0.2) ? Search::Opaque.of(nil) : present(column) }
        end

        def of_type(text) = @generator.draw(Search::Generator.type(text), Check::Frame.new(nil))

        private

        def present(column)
          return Search::Opaque.of(@dice.pick(column.names)) if column.names
          return Search::Opaque.compiled("Float::INFINITY") if infinite?(column)
          return of_type("BigDecimal amount { amount.finite? }") if column.kind == :decimal && Table.trust_schema?

          word = @dice.pick(@mentions.words) if column.kind == :string && @dice.chance?(0.5)
          word ? Search::Scalars.literal(word) : of_type(ColumnValues.type_of(column))
        end

        def infinite?(column) = column.type.may_be_infinite? && !@finite && !Table.trust_schema? && @dice.chance?(0.2)
      end
    end
  end
end
