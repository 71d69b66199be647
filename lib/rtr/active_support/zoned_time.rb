# frozen_string_literal: true

module RTR
  module ActiveSupport
    # A TimeWithZone is its instant in UTC. Whatever depends on its zone is opaque.
    module ZonedTime
      # Their source uses `utc` alone.
      READABLE = %i[<=> between? eql? to_i to_f to_r past? future? is_a? kind_of? blank? present? presence try
                    acts_like_time? before? after?].freeze
      UTC = Model.new("def utc = __rtr_get(self, :utc)")
      COMPARISON = Model.new(<<~RUBY)
        def <=>(other)
          return compare_without_coercion(other) if other.class == Time
          return compare_without_coercion(other.utc) if other.class == ActiveSupport::TimeWithZone

          other.is_a?(Time) ? compare_without_coercion(other.to_time) : to_datetime <=> other
        end
      RUBY
      OPAQUE = Model.opaque("depends on a time zone, and has no model")
      private_constant :READABLE, :UTC, :COMPARISON, :OPAQUE

      class << self
        def install
          require "active_support/time"
          Model.fields { |mod| { utc: "::Time time { time.instance_of?(::Time) }" } if is?(mod) }
          Model.build(::ActiveSupport::TimeWithZone,
                      object: ->(_, fields) { fields.fetch(:utc).in_time_zone("UTC") },
                      ruby: ->(_, fields) { "#{fields[:utc]}.in_time_zone(\"UTC\")" },
                      state: ->(time) { { utc: time.utc } })
        end

        def is?(mod) = VM::Reflect.below?(mod, ::ActiveSupport::TimeWithZone)

        def stand_in(receiver, method)
          return COMPARISON if method.owner == Time && method.original_name == :compare_with_coercion
          return unless is?(receiver)
          return UTC if method.original_name == :utc

          OPAQUE unless READABLE.include?(method.name)
        end
      end
    end
  end
end
