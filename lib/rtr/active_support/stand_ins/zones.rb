# frozen_string_literal: true

module RTR
  module ActiveSupport
    module StandIns
      # Time zones. A zone is a number, and its offset is an unknown function of that and of the instant.
      module Zones
        extend Model::Primitives

        DAY = 86_400

        class << self
          # A TimeWithZone.
          def at(seconds, zone = current)
            time = make(::ActiveSupport::TimeWithZone)
            set(time, :utc, ::Time.at(seconds))
            set(time, :zone, zone)
            time
          end

          def in_some_zone(time)
            other = make(::ActiveSupport::TimeWithZone)
            set(other, :utc, get(time, :utc))
            set(other, :zone, fresh("::Integer"))
            other
          end

          def current = get(current_thread, :time_zone)

          def offset(zone, seconds)
            function(:integer, :zone_offset, zone, seconds).tap { |offset| assume(offset > -DAY && offset < DAY) }
          end

          # `Time.zone`. `is_set` says that the program has a default.
          def zone(_time_class, is_set) = (numbered(current) if is_set || get(current_thread, :has_time_zone?))

          def numbered(number) = make(::ActiveSupport::TimeZone).tap { |zone| set(zone, :zone, number) }

          def use_zone(_time_class, zone)
            before = [current, get(current_thread, :has_time_zone?)]
            begin
              set(current_thread, :time_zone, number_of(zone))
              set(current_thread, :has_time_zone?, !zone.nil?)
              yield
            ensure
              set(current_thread, :time_zone, before[0])
              set(current_thread, :has_time_zone?, before[1])
            end
          end

          # The clock counts whole nanoseconds.
          def now(zone)
            seconds = ::Time.now.to_r
            assume(whole_nanoseconds?(seconds)) unless concrete?
            at(seconds, get(zone, :zone))
          end

          # It is left unknown, since the solver is slow to reason about so fine a step.
          def whole_nanoseconds?(seconds) = function(:boolean, :whole_nanoseconds, seconds)

          def day_from_now(zone, days) = ZonedTimes.to_date(now(zone)) + days

          def time_at(zone, seconds) = at(::Time.at(seconds).to_r, get(zone, :zone))

          def name_of(_zone) = fresh("::String")

          # A Date becomes the first moment of its day. Rails reads a Julian one as if it were Gregorian.
          def in_time_zone(moment, zone = ::Time.zone)
            return unseen(moment, :in_time_zone) if zone.nil?
            return at(moment.to_r, number_of(zone)) if ::Time === moment
            return unseen(moment, :in_time_zone, zone) unless moment.instance_of?(::Date)

            time = at(fresh("::Integer"), number_of(zone))
            time.tap { assume(moment.jd < ::Date::ITALY || ZonedTimes.to_date(time) == moment) }
          end

          private

          def number_of(zone)
            return get(zone, :zone) if ::ActiveSupport::TimeZone === zone
            raise ::ArgumentError, "Invalid Timezone" if zone && some?

            fresh("::Integer")
          end
        end
      end
    end
  end
end
