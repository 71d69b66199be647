# frozen_string_literal: true

module RTR
  class Search
    module Scalars
      # Small ones, those around the code's constants, and those where a representation gives out.
      module Integers
        EDGES = [
          [0, 1], [0, 1, -1, 2], [7, 9, 10, 11, 12, 13, 24, 31, 59, 60, 99, 100, 101, -2, -10],
          [127, 128, 255, 256, 365, 999, 1000, 1001, 1023, 1024, 3599, 3600, 9999, 65_535, 65_536, 86_400, -1000],
          [999_999, 1_000_000, (2**31) - 1, 2**31, 2**32, (2**53) + 1, (10**15) - 1, (10**18) - 1, -(2**53) - 1]
        ].freeze
        SPANS = [0..2, -2..6, -20..70, -500..5000, -100_000..1_000_000].freeze
        WORD = 2**62
        private_constant :EDGES, :SPANS

        class << self
          def draw(dice)
            case dice.literal? ? 7 : dice.below(8)
            when 0, 1 then dice.within(SPANS[dice.within(0..dice.size)])
            when 2, 3 then dice.within(SPANS[dice.size])
            when 4 then dice.pick(EDGES[dice.size])
            else from_constants(dice) || dice.within(SPANS[dice.size])
            end
          end

          def near(value, dice)
            other = dice.word(Integer) || 10
            found = dice.pick([value + 1, value - 1, value + dice.within(-4..4), -value, value * 2, value / 2,
                               value + other, value - other])
            fits?(found, dice) ? found : value
          end

          def simpler(value)
            size = value.abs
            nearer = (1..size.bit_length).first(12).map { |shift| size - (size >> shift) } << (size - 1)
            sizes = [0, 1, 2, size.truncate(1 - size.digits.size), *nearer].uniq.select { _1.between?(0, size - 1) }
            value.negative? ? [*sizes.first(2), size, *sizes.map(&:-@)] : sizes
          end

          def ruby(value) = value.abs < 100_000 ? value.to_s : value.to_s.gsub(/(?<=\d)(?=(\d{3})+\z)/, "_")

          private

          def from_constants(dice)
            value = dice.word(Integer)
            return unless value

            value *= dice.chance?(0.5) ? dice.word(Integer) : dice.within(2..5) if dice.size > 1 && dice.chance?(0.3)
            value += dice.pick([0, 0, 1, -1])
            value if fits?(value, dice)
          end

          def fits?(value, dice) = value.abs < (dice.wary ? 2000 : WORD)
        end
      end

      # Mostly decimals that a person would write, since few of those are exact.
      module Floats
        EDGES = [
          [0.0, 1.0], [0.1, 0.5, -0.5, 1.5], [2.5, 0.3, 0.999, 0.005, 1.005, 99.995, 0.9999999, -0.001, -0.0],
          [1e-5, 1e-10, 1e-17, 1e15, 1e16, 1e22, Float::NAN, Float::INFINITY],
          [Float::MAX, -Float::MAX, 1e200, 1e-200, 5e-324, -Float::INFINITY, Float::NAN]
        ].freeze
        private_constant :EDGES

        class << self
          def draw(dice)
            case dice.below(8)
            when 0, 1 then dice.pick(EDGES[dice.size])
            when 2, 3 then Integers.draw(dice).to_f
            when 4 then dice.word(Float)&.then { dice.chance?(0.5) ? _1 : near(_1, dice) } || decimal(dice)
            when 5 then dice.size > Dice::SMALL ? near(Integers.draw(dice).to_f, dice) : decimal(dice)
            else decimal(dice)
            end
          end

          def near(value, dice)
            step = dice.pick([1, 0.5, 0.1, 0.01, 0.004, 0.0001]) * dice.pick([1, -1])
            return dice.pick([-value, value * 10, value / 10, value.next_float, value.prev_float]) if dice.chance?(0.25)

            value.finite? ? (value + step).round(10) : value
          end

          def simpler(value)
            return [0.0, 1.0, 1e16] unless value.finite?

            rounded = (1..8).map { |digits| format("%.#{digits}g", value).to_f }
            [0.0, 1.0, 0.5, 0.1, value.abs, value.truncate.to_f, *rounded]
              .select { |other| (measure(other) <=> measure(value)).negative? }.uniq
          end

          def ruby(value) = Replay::Literal.existing(value, nil)

          private

          def decimal(dice) = Rational(Integers.draw(dice), dice.pick([10, 10, 100, 4, 1000])).to_f

          def measure(value) = [value.to_s.size, value.abs]
        end
      end

      # Small fractions.
      module Rationals
        class << self
          def draw(dice) = Rational(Integers.draw(dice), dice.pick([1, 2, 3, 4, 7, 10, 100]))

          def near(value, dice) = value + Rational(dice.pick([1, -1]), dice.pick([1, value.denominator]))

          def simpler(value)
            Integers.simpler(value.numerator).map { Rational(_1, value.denominator) } +
              [1, 2, 3].select { _1 < value.denominator }.map { Rational(value.numerator, _1) }
          end

          def ruby(value) = Replay::Literal.existing(value, nil)
        end
      end

      # BigDecimals, as the decimals of Floats.
      module Decimals
        class << self
          def draw(dice) = of(dice.size > Dice::MEDIUM && dice.chance?(0.1) ? Float::NAN : Floats.draw(dice))

          def near(value, dice) = of(Floats.near(value.to_f, dice))

          def simpler(value) = Floats.simpler(value.to_f).map { of(_1) }

          def ruby(value) = "BigDecimal(#{(value.exponent.abs > 20 ? value.to_f.to_s : value.to_s("F")).dump})"

          private

          def of(float) = BigDecimal(float.to_s)
        end
      end
    end
  end
end
