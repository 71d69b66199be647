# frozen_string_literal: true

module RTR
  module ActiveSupport
    # Chooses the stand-ins for TimeWithZone, TimeZone and `Time.zone`.
    module ZonedTime
      Zones = StandIns::Zones
      ZonedTimes = StandIns::ZonedTimes
      # Their source uses `utc` alone.
      READABLE = %i[<=> between? eql? to_i to_f to_r past? future? is_a? kind_of? blank? present? presence try
                    acts_like_time? before? after? today? hash].freeze
      # For each method: its stand-in, and what that is given first.
      TIME_METHODS = {
        **%i[utc to_time time_zone utc_offset to_date advance ago].to_h { [_1, [_1]] },
        **%i[year month mon day mday wday yday].to_h { [_1, [:of_date, _1.inspect]] },
        **%i[usec nsec strftime].to_h { [_1, [:of_utc, _1.inspect]] },
        **%i[inspect httpdate zone].to_h { [_1, [:text]] },
        **%i[to_s to_fs xmlschema as_json].to_h { [_1, [:text_in]] },
        hour: [:of_clock, "3600", "24"], min: [:of_clock, "60", "60"], sec: [:of_clock, "1", "60"],
        "+": [:plus], since: [:plus], "-": [:minus], method_missing: [:missing], acts_like?: [:acts_like?]
      }.freeze
      ZONE_METHODS = { now: [:now], at: [:time_at], name: [:name_of], today: [:day_from_now, "0"],
                       tomorrow: [:day_from_now, "1"], yesterday: [:day_from_now, "-1"] }.freeze
      HOURS = { "hour" => 1, "day" => 24, "week" => 7 * 24, "month" => 31 * 24, "quarter" => 92 * 24,
                "year" => 366 * 24 }.freeze
      FIELDS = { utc: "(::Time time { time.instance_of?(::Time) })", zone: "::Integer" }.freeze
      THREAD_FIELDS = { time_zone: "::Integer", has_time_zone?: "%bool" }.freeze
      STEADY = ["a time zone skips no day, and its clocks change by one, two or three hours"].freeze
      OPAQUE = Model.opaque("depends on a time zone, and has no model")
      IDENTIFYING = %i[equal? eql? hash object_id __id__ instance_variable_get instance_variable_defined?].freeze
      IDENTITY = Model.opaque("tells apart times or zones, of which Rails may give the same one twice")
      private_constant :Zones, :ZonedTimes, :READABLE, :HOURS, :FIELDS, :THREAD_FIELDS, :STEADY, :OPAQUE,
                       :IDENTIFYING, :IDENTITY

      class << self
        def install
          require "active_support/time"
          Model.admit(::ActiveSupport::TimeWithZone, as: Time)
          Model::Ghosts.fields { |klass, name| field_type(klass, name) }
          Model::Ghosts.provide { |receiver, name| missing(name.delete_prefix("missing_")) if time?(receiver) }
          Model.build(::ActiveSupport::TimeWithZone, object: method(:object), ruby: method(:ruby),
                                                     state: ->(time) { { utc: time.utc } }, draw: method(:draw))
          Model.build(::ActiveSupport::TimeZone, object: ->(*) { ::Time.find_zone("UTC") },
                                                 ruby: ->(*) { 'Time.find_zone("UTC")' },
                                                 state: ->(zone) { { name: zone.name } })
        end

        # For a method that is written in C. Each time and zone here is a new object.
        def native_stand_in(receiver, method)
          IDENTITY if IDENTIFYING.include?(method.original_name) && (time?(receiver) || zone?(receiver))
        end

        def stand_in(receiver, method)
          name = method.original_name
          return call(Zones, :in_time_zone) if name == :in_time_zone && method.owner != String
          return on_time_class(name) if receiver.equal?(Time.singleton_class)
          return call(ZonedTimes, :compare) if [method.owner, name] == [Time, :compare_with_coercion]
          return chosen(Zones, ZONE_METHODS[name]) if zone?(receiver) && method.owner != Object

          chosen(ZonedTimes, TIME_METHODS[name]) if time?(receiver) && !READABLE.include?(name)
        end

        private

        def chosen(mod, row) = row ? call(mod, *row) : OPAQUE

        def time?(mod) = VM::Reflect.below?(mod, ::ActiveSupport::TimeWithZone)

        def zone?(mod) = VM::Reflect.below?(mod, ::ActiveSupport::TimeZone)

        def call(mod, function, *bound)
          assumptions = %i[advance boundary in_time_zone].include?(function) ? STEADY : []
          Model::StandIns.call(mod, function, *bound, assumptions:)
        end

        def on_time_class(name)
          return Model::StandIns.call(Zones, :use_zone) if name == :use_zone
          return OPAQUE if %i[zone= find_zone find_zone!].include?(name)
          return unless name == :zone

          is_set = !::Time.zone_default.nil?
          Model::StandIns.call(Zones, :zone, is_set.to_s, assumptions: is_set ? ["there is a default time zone"] : [])
        end

        # A TimeWithZone leaves these to `method_missing`.
        def missing(name)
          edge, unit = name.match(/\A(?:at_)?(beginning|end)_of_(\w+)\z/)&.captures
          return call(ZonedTimes, :boundary, edge == "end" ? "1" : "-1", HOURS[unit].to_s) if HOURS.key?(unit)

          is_weekday = name.match?(/\A(sun|mon|tues|wednes|thurs|fri|satur)day\?\z/)
          is_weekday ? call(ZonedTimes, :of_date, name.to_sym.inspect) : OPAQUE
        end

        def field_type(klass, name)
          return FIELDS[name] if time?(klass) || zone?(klass)

          THREAD_FIELDS[name] || CurrentAttributes.field_type(name) if VM::Reflect.below?(klass, Thread)
        end

        def object(_klass, fields) = fields.fetch(:utc) { ::Time.at(0) }.in_time_zone(fields.fetch(:name, "UTC"))

        def ruby(_klass, fields) = "#{fields.fetch(:utc, "Time.at(0)")}.in_time_zone(#{fields.fetch(:name, '"UTC"')})"

        def draw(generator, klass)
          name = generator.dice.prefer([::Time.zone&.name || "UTC", "Tokyo", "Pacific Time (US & Canada)"])
          fields = { utc: Search::Scalars.draw(Time, generator.dice), name: Search::Opaque.of(name) }
          Search::Record.new(klass, fields, fields.keys)
        end
      end
    end
  end
end
