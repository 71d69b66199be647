# frozen_string_literal: true

module RTR
  module ActiveRecord
    module StandIns
      # `records: :valid`. What the validations say of a field is assumed when that field is read, of the record as it
      # was when it was passed in or loaded.
      module Validity
        extend Model::Primitives

        class << self
          def assume_for(record, name)
            return unless valid_records?

            record.__rtr_assumed_valid
            assume_at_first(record) { |first| !vouched?(first) || (stored?(first) && ask(first, "valid", name)) }
          end

          def assume_of_parent(record, name)
            return unless valid_records?

            assume_for(record, name)
            assume_at_first(record) { |first| !vouched?(first) || get(first, name).then { _1.nil? || vouched?(_1) } }
          end

          def vouched?(record) = input?(record) || get(record, :loaded?)

          def stored?(record) = get(record, :saved?) && !get(record, :destroyed?)

          # Whether the block's validations add no error. Its writes are undone, since it is only ever part of a fact.
          def pass?(record)
            return false if get(record, :coerced?)

            set(record, :errors?, false)
            yield
            !get(record, :errors?)
          end
        end
      end
    end
  end
end
