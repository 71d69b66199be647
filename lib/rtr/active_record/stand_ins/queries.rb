# frozen_string_literal: true

module RTR
  module ActiveRecord
    module StandIns
      # The methods of a relation that ask the database. No two answers are taken to agree.
      module Queries
        extend Model::Primitives

        class << self
          def count(relation, column = nil, &block)
            return tally(relation) unless block

            column ? unseen(relation, :count, column, &block) : Rows.list(relation).count(&block)
          end

          def tally(relation) = answer(relation, "::Integer count { count >= 0 }")

          def change_all(relation, _changes)
            may_raise(::ActiveModel::RangeError, "an update")
            tally(relation)
          end

          def exists?(relation, _conditions = nil) = answer(relation, "%bool")

          def test(relation, name, *all, &block)
            all.empty? && !block ? answer(relation, "%bool") : Rows.list(relation).__send__(name, *all, &block)
          end

          def first(relation, limit = nil)
            return Rows.one_or_none(relation) if limit.nil?

            ::Integer === limit && limit >= 0 ? Rows.list(relation).first(limit) : unseen(relation, :first, limit)
          end

          def first!(relation) = Rows.one_or_none(relation) || fail_with(::ActiveRecord::RecordNotFound)

          def sole(relation)
            may_raise(::ActiveRecord::SoleRecordExceeded, "a query")
            first!(relation)
          end

          def find_by(relation, condition, *all) = Rows.one_or_none(Relations.where(relation, condition, *all))

          def find_by!(relation, condition, *all) = first!(Relations.where(relation, condition, *all))

          def find_sole_by(relation, condition, *all) = sole(Relations.where(relation, condition, *all))

          def find_by_columns(model, names, raises, *values)
            unsupported("gives a finder the wrong number of values") unless values.size == names.size

            conditions = names.zip(values).to_h
            raises ? model.find_by!(conditions) : model.find_by(conditions)
          end

          def missing(model, name, *all) = model.__send__(:"__rtr_missing_#{name}", *all)

          def find(relation, *all, &block)
            return Rows.list(relation).find(*all, &block) if block
            return unseen(relation, :find, *all) unless all.size == 1 && relation.__rtr_single_key?

            key = all[0]
            return find_all(relation) if ::Array === key
            return first!(relation) if key.nil? || ::Integer === key || ::String === key

            unseen(relation, :find, key)
          end

          # It gives the relation's own Array, which may be frozen.
          def each(relation, &block)
            return unseen(relation, :each) unless block

            Rows.list(relation).each(&block)
            fresh("%any")
          end

          def find_each(relation, batch_size: nil, start: nil, finish: nil, &block)
            return unseen(relation, :find_each, batch_size, start, finish) unless block

            Rows.list(relation).each(&block)
            nil
          end

          def on_rows(relation, name, *all, &) = Rows.list(relation).public_send(name, *all, &)

          def select(relation, *all, &block)
            return Rows.list(relation).select(&block) if block && all.empty?

            Relations.regroup(relation, :select, *all, &block)
          end

          def pluck(relation, *names)
            types = value_types(relation, names)
            types ? answer(relation, "::Array<#{types}>") : unseen(relation, :pluck, *names)
          end

          def pick(relation, *names)
            types = value_types(relation, names)
            types ? answer(relation, "nil or #{types}") : unseen(relation, :pick, *names)
          end

          def ids(relation)
            type = relation.__rtr_key_type
            type ? answer(relation, "::Array<#{type}>") : unseen(relation, :ids)
          end

          def extreme(relation, operation, name)
            ordered = %i[integer float decimal string date time].include?(kind(relation, name))
            ordered ? answer(relation, ask(relation, "values", name)) : unseen(relation, operation, name)
          end

          # The sum of no rows is an Integer or not, as the owner is new or not.
          def sum(relation, *all, &block)
            return Rows.list(relation).sum(*all, &block) if block

            case all.size == 1 && kind(relation, all[0])
            when :integer then answer(relation, "::Integer")
            when :float then answer(relation, "::Integer or ::Float")
            when :decimal then answer(relation, "::Integer or ::BigDecimal")
            else all.size == 1 && ::String === all[0] ? sum_of_sql(relation) : unseen(relation, :sum, *all)
            end
          end

          def average(relation, name)
            case kind(relation, name)
            when :integer, :decimal then answer(relation, "nil or ::BigDecimal")
            when :float then answer(relation, "nil or ::BigDecimal or ::Float")
            else unseen(relation, :average, name)
            end
          end

          # An association's own callbacks, and the inverse that it sets, are not followed.
          def build(relation, attributes = nil, &block)
            block = with_owner(block) if relation.__rtr_has_owner?
            record = Relations.scoping(relation) { Records.build(relation.__rtr_model, attributes, &block) }
            return record unless relation.__rtr_has_owner?

            mark(:linked)
            unseen(relation, :add_to_target, record)
            record
          end

          def create(relation, maker, saver, attributes = nil, &)
            model = relation.__rtr_model
            return Relations.scoping(relation) { model.__send__(maker, attributes, &) } unless relation.__rtr_has_owner?

            may_raise(::ActiveRecord::RecordNotSaved, "an association")
            build(relation, attributes, &).tap { |record| record.__send__(saver) }
          end

          def find_or(relation, maker, attributes, &)
            find_by(relation, attributes) || relation.__send__(maker, attributes, &)
          end

          def first_or(relation, maker, attributes = nil, &)
            Rows.one_or_none(relation) || relation.__send__(maker, attributes, &)
          end

          def destroy_all(relation)
            rows = Rows.list(relation).each(&:destroy)
            relation.__rtr_has_owner? ? unseen(relation, :destroy_all) : rows
          end

          private

          def find_all(relation)
            may_raise(::ActiveRecord::RecordNotFound, "a query")
            Rows.list(relation)
          end

          # Rails gives the record its owner's key after the other attributes.
          def with_owner(block) = block && proc { |record| block.call(record.tap(&:__rtr_forget_parents)) }

          def answer(relation, type)
            Rows.ask_database(relation)
            fresh(type)
          end

          def sum_of_sql(relation)
            relation.__rtr_assumed_numeric
            answer(relation, "::Integer or ::Float or ::BigDecimal")
          end

          def kind(relation, name)
            ask(relation, "kind", name) if (::Symbol === name || ::String === name) && constant?(name)
          end

          def value_types(relation, names)
            return unless constant?(names.size) && !names.empty? && names.all? { |name| kind(relation, name) }

            types = names.map { |name| "(#{ask(relation, "values", name)})" }
            names.size == 1 ? types[0] : "[#{types.inject { |all, type| "#{all}, #{type}" }}]"
          end
        end
      end
    end
  end
end
