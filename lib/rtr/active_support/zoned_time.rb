# frozen_string_literal: true

module RTR
  module ActiveSupport
    # A TimeWithZone is its instant in UTC. Whatever depends on its zone is opaque.
    module ZonedTime
      # Their source uses `utc` alone.
      READABLE = %i[<=> between? eql? to_i to_f to_r past? future? is_a? kind_of? blank? present? presence try
                    acts_like_time? before? after?].freeze
      UTC = Model.new("def utc = __rtr_get(self, :utc)")
      OPAQUE = Model.opaque("depends on a time zone, and has no model")
      private_constant :READABLE, :UTC, :OPAQUE

      class << self
        def install
          require "active_support/time"
          Model.fields { |mod| { utc: "::Time" } if is?(mod) }
          Model.build(::ActiveSupport::TimeWithZone,
                      object: ->(_, fields) { fields.fetch(:utc).in_time_zone("UTC") },
                      ruby: ->(_, fields) { "#{fields[:utc]}.in_time_zone(\"UTC\")" },
                      state: ->(time) { { utc: time.utc } })
        end

        def is?(mod) = VM::Reflect.below?(mod, ::ActiveSupport::TimeWithZone)

        def stand_in(method)
          return UTC if method.original_name == :utc

          OPAQUE unless READABLE.include?(method.name)
        end
      end
    end
  end
end
