# frozen_string_literal: true

module RTR
  module ActiveRecord
    module StandIns
      # Making a record, and what every record can be asked.
      module Records
        extend Model::Primitives

        class << self
          def new(model, inheritance_column, attributes = nil, &)
            if inheritance_column && given?(attributes, inheritance_column)
              unsupported("names the class of a new record among its attributes")
            end
            unsupported("makes a record in a scope that may name its class") if inheritance_column && marked?(:classing)
            record = make(model)
            record.__send__(:initialize, attributes, &)
            record
          end

          # A scope that is in force gives a new record the values that it asks for.
          def initialize_record(record, attributes = nil, &block)
            record.__rtr_defaults
            record.__rtr_take_scope if marked?(:scoping)
            record.assign_attributes(attributes) if attributes
            block&.call(record)
            record.__rtr_run_initialize(nil) { true }
          end

          # Calls the program's own writer, if some scope may have asked for the column. Few ask for nil.
          def take_sought(record, name, type)
            return unless (marked?(:sought) || marked?(:"sought #{name}")) && some?

            record.__send__(:"#{name}=", marked?(:sought_nil) && some? ? nil : fresh(type))
          end

          # Runs the callbacks of loading on a row that may be any.
          def instantiate(model)
            record = make(model)
            record.__rtr_any_row
            record.__rtr_run_find(nil) { true }
            record.__rtr_run_initialize(nil) { true }
          end

          def find_by!(model, *all, **options)
            model.find_by(*all, **options) || fail_with(::ActiveRecord::RecordNotFound)
          end

          def create(model, attributes = nil, &) = build(model, attributes, &).tap(&:save)

          def create!(model, attributes = nil, &) = build(model, attributes, &).tap(&:save!)

          def build(model, attributes = nil, &)
            ::Array === attributes ? unsupported("makes several records at once") : model.new(attributes, &)
          end

          def new_record?(record) = !saved?(record)

          def persisted?(record) = saved?(record) && !get(record, :destroyed?)

          def destroyed?(record)
            mark(:asks_destroyed)
            Validity.assume_for(record, :saved?)
            get(record, :destroyed?)
          end

          def saved?(record)
            Validity.assume_for(record, :saved?)
            get(record, :saved?) && record.__rtr_keyed?
          end

          def same?(record, other)
            record.equal?(other) || (other.instance_of?(record.class) && record.__rtr_keyed? && other.id == record.id)
          end

          # A query may select more than the table's columns.
          def selected?(record) = get(record, :saved?) && some?

          def hash_of(_record) = fresh("::Integer")

          def maybe(_record) = some?

          def errors(record)
            errors = make(Errors)
            set(errors, :record, record)
            errors
          end

          private

          def given?(attributes, name)
            return attributes.key?(name) || attributes.key?(name.to_s) if ::Hash === attributes

            attributes.respond_to?(:permitted?) && get(attributes, :keys)&.any? { |key| key.to_sym == name }
          end
        end
      end
    end
  end
end
