# frozen_string_literal: true

module RTR
  class World
    # The classes written in C whose state the prelude models, and how that state maps to real objects.
    module Natives
      ODDITIES = { 1 => "Infinity", -1 => "-Infinity", 2 => "NaN" }.freeze
      # Enough digits for any amount that is a decimal of a sensible length.
      DIGITS = 60
      EXTENSIONS = %i[BigDecimal Date DateTime].freeze
      private_constant :ODDITIES, :DIGITS, :EXTENSIONS

      class << self
        # Whether the method is part of the standard library's BigDecimal, Date or DateTime.
        def modelled?(origin, name)
          name == :BigDecimal || EXTENSIONS.any? { VM::Reflect.same?(loaded(_1), VM::Reflect.home(origin)) }
        end

        # Nil for an object of any other class.
        def fields(object)
          klass = VM::Reflect.class_of(object)
          return decimal_fields(object) if klass.equal?(loaded(:BigDecimal))
          return { :@__day => object.jd } if klass.equal?(loaded(:Date)) && plain_day?(object)

          { :@__instant => object.to_r } if klass.equal?(Time)
        end

        # The receiver, name and arguments of the call that makes one.
        def recipe(klass, fields)
          return [klass, :jd, fields[:@__day]] if fields.key?(:@__day)
          return [klass, :at, fields[:@__instant]] if fields.key?(:@__instant)

          [Kernel, :BigDecimal, ODDITIES.fetch(fields[:@__oddity]) { BigDecimal(fields[:@__amount], DIGITS).to_s("F") }]
        end

        # Whether `recipe` gives these very fields. It cannot for 1/3, which no decimal is.
        def exact?(fields)
          amount = fields[:@__amount]
          amount.nil? || ODDITIES.key?(fields[:@__oddity]) || BigDecimal(amount, DIGITS).to_r == amount
        end

        private

        def plain_day?(date) = date.start == ::Date::ITALY && date.day_fraction.zero?

        def loaded(name) = (Object.const_get(name) if Object.const_defined?(name) && !Object.autoload?(name))

        def decimal_fields(decimal)
          { :@__oddity => decimal.nan? ? 2 : decimal.infinite? || 0, :@__amount => decimal.finite? ? decimal.to_r : 0r }
        end
      end
    end
  end
end
