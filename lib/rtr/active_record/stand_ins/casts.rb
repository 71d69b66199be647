# frozen_string_literal: true

module RTR
  module ActiveRecord
    module StandIns
      # What a column makes of a value that is assigned to it. Each has `cast`, as Active Model's own types have, which
      # are read as they are wherever the engine can follow them.
      module Casts
        # Holds its settings in instance variables, so that a Literal can copy it.
        class Cast
          include Model::Primitives

          def initialize(**settings) = settings.each { |name, value| instance_variable_set(:"@#{name}", value) }
        end

        # Parses Strings in C, and casts anything else by `@type`.
        class Parsed < Cast
          def cast(value)
            unsupported("assigns a column a Hash of its parts") if ::Hash === value
            ::String === value ? fresh(@result) : @type.cast(value)
          end
        end

        # Goes through JSON, YAML or the database's own notation.
        class Encoded < Cast
          def cast(value)
            return if value.nil? && @keeps_nil

            may_raise(::ActiveRecord::SerializationTypeMismatch, "a column's coder") if @strict
            fresh(@result)
          end
        end

        # Goes through the program's own coder.
        class Coded < Cast
          def cast(value)
            @coder.dump(value) unless value.nil?
            @coder.load(fresh("nil or ::String"))
          end
        end

        # `normalizes`.
        class Normalized < Cast
          def cast(value)
            plain = @type.cast(value)
            @normalizer.call(plain) if @applies_to_nil || !plain.nil?
          end
        end

        # A decimal whose precision does not round.
        class Decimal < Cast
          def cast(value)
            case value
            when nil then nil
            when ::Integer then ::Kernel.BigDecimal(value)
            when ::Float then fresh("::BigDecimal").tap { |amount| assume(amount.finite? == value.finite?) }
            when ::BigDecimal then value.finite? && @scale ? value.round(@scale) : value
            else unsupported("assigns a decimal column something other than a number or a String")
            end
          end
        end

        # A datetime. Its precision drops the smaller parts of a second, unless they come to less than a nanosecond.
        class Instant < Cast
          def cast(value)
            return if value.nil?
            return ActiveSupport::StandIns::Zones.at(cut(value.to_r)) if @zoned && ::Time === value

            unsupported("assigns a datetime column something other than a time") unless ::Time === value
            seconds = cut(value.to_r)
            seconds == value.to_r ? value : value - (value.to_r - seconds)
          end

          private

          def cut(seconds)
            return seconds unless @steps

            whole = Rational((seconds * @steps).floor, @steps)
            seconds - whole < Rational(1, 1_000_000_000) ? seconds : whole
          end
        end

        # Gives the position of a name. A lenient enum keeps any other value, which has the position after the last.
        class Enum < Cast
          def cast(value)
            return if value.nil?

            position = position_of(value)
            return position if position
            return if value.blank?

            @lenient ? @names.size : raise(::ArgumentError, "it is not a name of this enum")
          end

          # A name is looked for before a stored value is.
          def position_of(value)
            case value
            when ::String, ::Symbol then find(@names, value.to_s) || find(@values, value)
            when ::Integer, true, false then find(@values, value)
            else unsupported("gives an enum something other than a name or a stored value")
            end
          end

          private

          def find(list, sought)
            found = nil
            list.each_with_index { |item, position| found = position if found.nil? && item == sought }
            found
          end
        end
      end
    end
  end
end
