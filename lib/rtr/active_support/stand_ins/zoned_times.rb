# frozen_string_literal: true

module RTR
  module ActiveSupport
    module StandIns
      # A TimeWithZone is its instant in UTC, and the number of its zone.
      module ZonedTimes
        extend Model::Primitives

        HOUR = 3600
        # The seconds in each unit of `advance`, and how far the calendar and the clocks may take a result from that.
        UNITS = { seconds: [1, 0], minutes: [60, 0], hours: [HOUR, 0], days: [24 * HOUR, 3 * HOUR],
                  weeks: [7 * 24 * HOUR, 3 * HOUR], months: [2_629_746, 240 * HOUR], years: [31_556_952, 240 * HOUR] }
                .each_value(&:freeze).freeze

        class << self
          def utc(time) = get(time, :utc)

          def to_time(time) = ::Time.at(time.to_r)

          def time_zone(time) = Zones.numbered(get(time, :zone))

          def utc_offset(time) = Zones.offset(get(time, :zone), time.to_i)

          def to_date(time) = ::Date.new(1970, 1, 1) + (local_seconds(time) / Zones::DAY)

          def of_date(time, name) = to_date(time).__send__(name)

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
            options.inject(time) do |result, (unit, count)|
              length, slack = UNITS[unit]
              is_plain = length && (::Integer === count || slack.zero?)
              unsupported("advances a time in a way that has no model") unless is_plain
              moved(result, (count * length).to_r + (count.zero? ? 0 : within(slack)))
            end
          end

          # The start or the end of the day, the week or the like that it is in. `direction` is -1 or 1.
          def boundary(time, direction, hours)
            distance = fresh("::Rational")
            assume(distance >= 0 && distance <= (hours + 3) * HOUR)
            moved(time, distance * direction).tap { |edge| assume(to_date(edge) == to_date(time)) if hours <= 24 }
          end

          def missing(time, name, *all) = all.empty? ? ask(time, "missing", name) : unseen(time, name, *all)

          def compare(time, other)
            return time.compare_without_coercion(other) if other.instance_of?(::Time)
            return time.compare_without_coercion(other.utc) if other.instance_of?(::ActiveSupport::TimeWithZone)

            other.is_a?(::Time) ? time.compare_without_coercion(other.to_time) : time.to_datetime <=> other
          end

          private

          def local_seconds(time) = time.to_i + utc_offset(time)

          def moved(time, seconds) = Zones.at(time.to_r + seconds, get(time, :zone))

          def within(slack) = slack.zero? ? 0 : fresh("::Integer").tap { |seconds| assume(seconds.abs <= slack) }
        end
      end
    end
  end
end
