# frozen_string_literal: true

module RTR
  module ActiveRecord
    # What Active Model makes of a value that is assigned to a column, as the `when` clauses of a `case value`.
    module Casts
      CLAUSES = {
        "Integer" => <<~RUBY,
          when Integer then value
          when true then 1
          when false then 0
          when Float then (value.to_i if value.finite?)
          when Rational then value.to_i
          when String then (value.to_i unless value.blank?)
          when BigDecimal then (value.to_i if value.finite?)
        RUBY
        "Float" => <<~RUBY,
          when Float then value
          when Integer, Rational then value.to_f
        RUBY
        "String" => <<~RUBY,
          when String then String.new(value)
          when Integer, Float, Symbol then value.to_s
        RUBY
        "%bool" => <<~RUBY,
          when true, false then value
          when Integer then value != 0
          when String then (!%w[0 f F false FALSE off OFF].include?(value) unless value.empty?)
        RUBY
        "Date" => <<~RUBY
          when Date then value.to_date
        RUBY
      }.freeze
      private_constant :CLAUSES

      class << self
        def plain(type_name) = CLAUSES.fetch(type_name, "")

        # Whether the precision also rounds is up to the version of BigDecimal, so that is tried.
        def decimal(type)
          scale = type.scale
          long = [(10**60) + 1, BigDecimal("#{"1" * 60}.5")]
          return "" if (scale && !scale.positive?) || long.any? { |number| type.cast(number) != number }

          <<~RUBY
            when Integer then BigDecimal(value)
            when Float then __rtr_decimal(value)
            when BigDecimal then value.finite? ? value#{".round(#{scale})" if scale} : value
          RUBY
        end

        def time(type, zoned:)
          # A time of day is moved to another date.
          return "" if type.type == :time

          seconds = type.precision ? cut(10**type.precision) : "value.to_r"
          return <<~RUBY if zoned
            when ::Time, ::ActiveSupport::TimeWithZone
              #{zoned_time("::Time.at(#{seconds})")}
          RUBY

          <<~RUBY
            when ::Time
              #{Queries.untried("assigns a Time with a zone")} unless value.instance_of?(::Time)
              #{seconds}.then { |seconds| value.to_r == seconds ? value : ::Time.at(seconds) }
          RUBY
        end

        # A name is looked for before a stored value is. The result is the position of the name.
        def enum(mapping)
          names = mapping.keys.each_with_index.map { |name, at| "when #{name.dump}, #{name.to_sym.inspect} then #{at}" }
          numbers = mapping.values.grep(Integer).map { |value| "when #{value} then #{mapping.values.index(value)}" }
          [*names, *numbers].join("\n")
        end

        # Ruby for a new TimeWithZone, from Ruby for its Time in UTC.
        def zoned_time(utc)
          "__rtr_allocate(::ActiveSupport::TimeWithZone).tap { |zoned| __rtr_set(zoned, :utc, #{utc}) }"
        end

        private

        # A column's precision drops the smaller parts of a second, unless they come to less than a nanosecond.
        def cut(scale)
          "Rational((value.to_r * #{scale}).floor, #{scale})" \
            ".then { |whole| value.to_r - whole < Rational(1, #{10**9}) ? value.to_r : whole }"
        end
      end
    end
  end
end
