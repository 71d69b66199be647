# frozen_string_literal: true

module RTR
  class Search
    module Scalars
      # The ends of months, years and weeks, leap days, and the days on which clocks change.
      module Calendar
        YEARS = [2024, 2023, 2025, 2021, 2020, 2026, 2000, 1999, 2100, 1970, 1969, 1900].freeze
        DAYS = [[1, 1], [12, 31], [2, 29], [1, 31], [2, 28], [3, 1], [12, 30], [1, 2], [3, 10], [10, 27]].freeze
        STEPS = [1, 1, 2, 6, 7, 28, 30, 31, 365, 366].freeze
        # For code that makes its dates from numbers.
        NUMBERS = [1900, 2000, 2024, 2, 12, 28, 29, 30, 31].freeze
        private_constant :YEARS, :DAYS, :STEPS

        class << self
          # The year, the month and the day.
          def draw(dice)
            year = dice.prefer(YEARS.first(2 + (3 * dice.size)))
            month, day = dice.chance?(0.5) ? dice.pick(DAYS) : [dice.within(1..12), dice.within(-9..45).clamp(1, 31)]
            day -= 1 until Time.utc(year, month, day).day == day
            [year, month, day]
          end

          def days_apart(dice) = dice.pick(STEPS) * dice.pick([1, -1])

          def simpler(year, month, day)
            [[2024, 1, 1], [2024, month, day], [year, 1, day], [year, month, 1]].uniq - [[year, month, day]]
          end
        end
      end

      # Whole days in the default calendar.
      module Dates
        class << self
          def draw(dice) = ::Date.new(*Calendar.draw(dice))

          def near(date, dice)
            dice.chance?(0.7) ? date + Calendar.days_apart(dice) : date >> dice.pick([1, -1, 12, -12])
          end

          def simpler(date) = Calendar.simpler(date.year, date.month, date.day).map { ::Date.new(*_1) }

          def ruby(date) = "Date.new(#{date.year}, #{date.month}, #{date.day})"
        end
      end

      # In UTC, or at a fixed offset, so that a line means the same in every time zone.
      module Times
        CLOCKS = [[0, 0, 0], [23, 59, 59], [12, 0, 0], [0, 30, 0], [9, 0, 0], [23, 30, 0], [12, 59, 59]].freeze
        OFFSETS = %w[+09:00 -05:00 +05:30].freeze
        private_constant :CLOCKS, :OFFSETS

        class << self
          def draw(dice)
            clock = dice.chance?(0.6) ? dice.pick(CLOCKS) : [dice.below(24), dice.below(60), dice.pick([0, 30])]
            time = Time.utc(*Calendar.draw(dice), *clock)
            return time unless dice.size > Dice::SMALL && dice.chance?(0.3)

            dice.chance?(0.3) ? time + dice.pick([0.5r, 0.999r]) : time.getlocal(dice.pick(OFFSETS))
          end

          def near(time, dice)
            seconds = dice.pick([1, 59, 60, 1800, 3599, 3600, 86_399, Integers.draw(dice) % 10_000_000])
            time + (dice.chance?(0.7) ? seconds * dice.pick([1, -1]) : Calendar.days_apart(dice) * 86_400)
          end

          def simpler(time)
            day = parts(time).first(3)
            days = Calendar.simpler(*day).map { |other| Time.utc(*day) - Time.utc(*other) }
            earlier = [time.subsec, time.sec, time.min * 60, time.hour * 3600, *days].reject(&:zero?)
            (time.utc? ? [] : [time.getutc]) + earlier.map { |seconds| time - seconds.to_r }
          end

          def ruby(time)
            fields = parts(time)
            return "Time.new(#{fields.join(", ")}, #{time.strftime("%:z").dump})" unless time.utc?

            fields.pop while fields.size > 3 && fields.last == 0 # rubocop:disable Style/NumericPredicate
            "Time.utc(#{fields.join(", ")})"
          end

          def parts(time)
            seconds = time.subsec.zero? ? time.sec : "#{(time.sec + time.subsec).to_f}r"
            [time.year, time.month, time.day, time.hour, time.min, seconds]
          end
        end
      end
    end
  end
end
