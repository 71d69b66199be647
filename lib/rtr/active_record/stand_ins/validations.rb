# frozen_string_literal: true

module RTR
  module ActiveRecord
    module StandIns
      # `valid?`, and the validators that parse numbers or ask the database. All the others are read as they are.
      module Validations
        extend Model::Primitives

        class << self
          def valid?(record, context = nil)
            context ||= record.new_record? ? :create : :update
            set(record, :errors?, false)
            passed = record.__rtr_run_validation(context) do
              record.__rtr_run_validate(context) { true }
              !get(record, :errors?)
            end
            !get(record, :errors?) && passed
          end

          def invalid?(record, context = nil) = !record.valid?(context)

          def validate!(record, context = nil) = record.valid?(context) || refuse(record)

          def refuse(record)
            record.__rtr_word_errors
            fail_with(::ActiveRecord::RecordInvalid, record)
          end

          # For a validator whose outcome is not known.
          def doubt(record) = (set(record, :errors?, true) if some?)

          def uniqueness(record, name)
            record.__send__(name)
            may_raise(::ActiveRecord::StatementInvalid, "a query")
            doubt(record)
          end

          def word(record, block) = (block.call(record, fresh("::Hash<::Symbol, %any>")) if some?)

          # `other` is the position that stands for any value but a name. An Array of names would pass.
          def enum_name(record, field, other, allows_nil)
            position = get(record, field)
            set(record, :errors?, true) if position.nil? ? !allows_nil : position == other && some?
          end

          def associated(record, name)
            Chain.save_associated(record, name)
            doubt(record)
          end

          # An Integer is validated as it is. To store that would be a write to `modifies:`, so it is assumed,
          # but only while no validation has depended on it.
          def note_write(record, name, value)
            return mark(:"coerced #{name}") unless value.nil? || ::Integer === value

            assume(whole?(record, name, value)) unless value.nil? || concrete? || marked?(:"judged #{name}")
          end

          # `whole` says that the column drops a fraction, which the validator has still seen.
          def numericality(record, name, whole, options)
            value = record.__send__(name)
            return if value.nil? && (options[:allow_nil] || options[:allow_blank])

            value = as_assigned(record, name, value, whole && options[:only_integer] != true)
            doubt(record) if options[:only_integer] && !whole
            passes = value && options.all? { |test, bound| meets?(record, value, test, bound) }
            set(record, :errors?, true) unless passes
          end

          private

          def whole?(record, name, value) = function(:boolean, :"whole #{name}", get(record, :revision), value)

          # What was not a number of the column's own class may have been anything that is cast to this one.
          def as_assigned(record, name, value, is_cut)
            return value unless get(record, :coerced?)

            mark(:"judged #{name}")
            return value if ::Integer === value && !marked?(:"coerced #{name}") && whole?(record, name, value)

            doubt(record)
            record.__rtr_assumed_short unless value.nil? || ::Integer === value
            value && is_cut ? before_cut(value) : value
          end

          # "1e3" is validated as 1000 and cast to 1, so the two only have no opposite signs.
          def before_cut(value)
            fresh("::Rational").tap { |number| assume((number <= 0 || value >= 0) && (number >= 0 || value <= 0)) }
          end

          def meets?(record, value, test, bound)
            case test
            when :odd then value.to_i.odd?
            when :even then value.to_i.even?
            when :in then bound.cover?(value)
            when :allow_nil, :allow_blank, :only_integer then true
            else compares?(value, test, resolved(record, bound))
            end
          end

          def compares?(value, test, bound)
            case test
            when :greater_than then value > bound
            when :greater_than_or_equal_to then value >= bound
            when :less_than then value < bound
            when :less_than_or_equal_to then value <= bound
            when :equal_to then value == bound
            when :other_than then value != bound
            else some?
            end
          end

          def resolved(record, bound)
            bound = record.__send__(bound) if ::Symbol === bound
            bound = bound.call(record) if ::Proc === bound
            ::Numeric === bound ? bound : Float(bound)
          end
        end
      end
    end
  end
end
