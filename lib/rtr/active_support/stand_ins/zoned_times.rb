# frozen_string_literal: true

module RTR
  module ActiveSupport
    module StandIns
      # A TimeWithZone is its instant in UTC, and the number of its zone.
      module ZonedTimes
        extend Model::Primitives

        HOUR = 3600
        NANOSECOND = Rational(1, 1_000_000_000)
        # The days in 400 years, after which the calendar repeats, and the first day of 1583, counted from 1970.
        CYCLE = 146_097
        REFORM = -141_349
        # The seconds in each long unit of `advance`, and how far the calendar and the clocks may move a result.
        UNITS = { days: [24 * HOUR, 3 * HOUR], weeks: [7 * 24 * HOUR, 3 * HOUR], months: [2_629_746, 240 * HOUR],
                  years: [31_556_952, 240 * HOUR] }.each_value(&:freeze).freeze

        class << self
          def utc(time) = get(time, :utc)

          # Rails may give the same object each time.
          def to_time(time)
            fresh("::Time plain { plain.instance_of?(::Time) }").tap { |plain| assume(plain.to_r == time.to_r) }
          end

          def time_zone(time) = Zones.numbered(get(time, :zone))

          def utc_offset(time) = Zones.offset(get(time, :zone), time.to_i)

          def to_date(time) = ::Date.new(1970, 1, 1) + (local_seconds(time) / Zones::DAY)

          # A time is always Gregorian, where an early Date is Julian. So that is asked of a later cycle.
          def of_date(time, name)
            days = local_seconds(time) / Zones::DAY
            return to_date(time).__send__(name) if days >= REFORM

            cycles = -(days / CYCLE)
            answer = (to_date(time) + (cycles * CYCLE)).__send__(name)
            name == :year ? answer - (cycles * 400) : answer
          end

          def of_clock(time, unit, count) = local_seconds(time) / unit % count

          def of_utc(time, name, *all) = utc(time).__send__(name, *all)

          def acts_like?(time, duck) = duck == :time || (duck != :date && unseen(time, :acts_like?, duck))

          def text(_time) = fresh("::String")

          def text_in(time, _format = nil) = text(time)

          def plus(time, other)
            return other.since(time) if ::ActiveSupport::Duration === other

            ::Numeric === other ? moved(time, other.to_r) : unsupported("adds something other than a number to a time")
          end

          def minus(time, other)
            return utc(time) - ::Time.at(other.to_r) if ::Time === other
            return other.ago(time) if ::ActiveSupport::Duration === other

            ::Numeric === other ? moved(time, -other.to_r) : unsupported("subtracts something odd from a time")
          end

          def ago(time, other) = plus(time, -other)

          def advance(time, options)
            # Rails adds these up first, which may round. Beside any longer unit, it counts them on the wall clock.
            seconds = options.fetch(:seconds, 0) + (options.fetch(:minutes, 0) * 60) + (options.fetch(:hours, 0) * HOUR)
            options.except(:seconds, :minutes, :hours).inject(moved(time, seconds.to_r)) do |result, (unit, count)|
              length, slack = UNITS[unit]
              unsupported("advances a time in a way that has no model") unless length && ::Integer === count
              moved(result, (count * length) + (count.zero? && seconds.zero? ? 0 : within(slack)))
            end
          end

          # The start or the end of the day, the week or the like that it is in. `direction` is -1 or 1.
          def boundary(time, direction, hours)
            second = fresh("::Integer")
            distance = (second - time.to_r) * direction
            assume(distance >= 0 && distance <= (hours + 3) * HOUR)
            edge = Zones.at(direction.positive? ? end_before(second, time.to_r) : second, get(time, :zone))
            edge.tap { assume(to_date(edge) == to_date(time)) if hours <= 24 }
          end

          def missing(time, name, *all) = all.empty? ? ask(time, "missing", name) : unseen(time, name, *all)

          def compare(time, other)
            return time.compare_without_coercion(other) if other.instance_of?(::Time)
            return time.compare_without_coercion(other.utc) if other.instance_of?(::ActiveSupport::TimeWithZone)

            other.is_a?(::Time) ? time.compare_without_coercion(other.to_time) : time.to_datetime <=> other
          end

          private

          # An end is the start of the last nanosecond, so a finer time may be after it.
          def end_before(second, now)
            last = second - NANOSECOND
            assume(Zones.whole_nanoseconds?(now) ? now <= last : now < second)
            last
          end

          def local_seconds(time) = time.to_i + utc_offset(time)

          def moved(time, seconds) = Zones.at(time.to_r + seconds, get(time, :zone))

          def within(slack) = fresh("::Integer").tap { |seconds| assume(seconds.abs <= slack) }
        end
      end
    end
  end
end
