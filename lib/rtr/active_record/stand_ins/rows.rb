# frozen_string_literal: true

module RTR
  module ActiveRecord
    module StandIns
      # The records that a query gives. They may be any that fit its conditions, since other processes write too.
      module Rows
        extend Model::Primitives

        class << self
          def one(relation)
            is_fit = ask_for_rows(relation)
            is_new = first_ask?(relation)
            row = fresh(relation.__rtr_row_type)
            assume(!is_fit || fits?(relation, row, is_new))
            row
          end

          def one_or_none(relation) = some? ? one(relation) : ask_database(relation)

          def list(relation)
            is_fit = ask_for_rows(relation)
            is_new = first_ask?(relation)
            rows = fresh("::Array<#{relation.__rtr_row_type}>")
            return rows unless valid_records? || get(relation, :column1)

            assume(!is_fit || rows.all? { |row| fits?(relation, row, is_new) })
            rows
          end

          def ask_database(_relation) = may_raise(::ActiveRecord::StatementInvalid, "a query")

          # A collection's conditions are only taken for granted, which matters once one of their columns is read.
          def note_read(record, name)
            mark(name)
            ask(record, "fitting", name) if marked?(:fitted) && marked?(:"fitted #{name}")
          end

          # Each gives, in a list, what a column's field must match in a row that has the value. Nil if that is unknown.
          def number_pattern(_relation, least, most, value)
            return [value] if value.nil? || ::Integer === value
            return unless ::Range === value && whole_range?(value)

            # Rails drops an end that the column cannot hold, and with no end left a NULL passes too.
            [value.begin, value.end].any? { |side| side&.between?(least, most) } ? [value] : [[nil, value]]
          end

          def truth_pattern(_relation, value) = ([value] if value.nil? || true.equal?(value) || false.equal?(value))

          def text_pattern(_relation, value)
            value.nil? ? [nil] : ([::String.new(value.to_s)] if ::String === value || ::Symbol === value)
          end

          def enum_pattern(relation, type, value)
            return type.position_of(value)&.then { [_1] } if ::String === value || ::Symbol === value
            return unless ::Array === value && constant?(value.size)

            patterns = value.map { |item| enum_pattern(relation, type, item) }
            [patterns.map(&:first)] if patterns.all?
          end

          private

          # Whether the rows are as the database gave them.
          def ask_for_rows(relation)
            ask_database(relation)
            is_first = !marked?(:queried)
            mark(:queried)
            relation.__rtr_instantiate
            return is_first || undisturbed?(relation) unless relation.__rtr_keeps_new_records?

            relation.__rtr_assumed_saved if valid_records?
            Relations::SLOTS.each { |column, _| note_fit(relation, get(relation, column)) }
            true
          end

          # Then it has kept no row that the run may have changed.
          def first_ask?(relation)
            return false unless (origin = get(relation, :origin)) && !get(origin, :asked?)

            set(origin, :asked?, true)
            true
          end

          def note_fit(relation, name)
            return unless name

            mark(:fitted)
            mark(:"fitted #{name}")
            ask(relation, "fitting", name) if marked?(name)
          end

          # A relation keeps its rows, and code that is not followed may change them. Such code also changes the `era`.
          def undisturbed?(relation)
            concrete? || !get(relation, :followed?) || get(relation, :era) == get(current_thread, :era)
          end

          def whole_range?(range)
            [range.begin, range.end].all? { |side| side.nil? || ::Integer === side } && range.begin != range.end
          end

          # A relation may have kept records, which the run may then have changed or added to.
          def fits?(relation, row, is_new)
            return true if marked?(:linked) && relation.__rtr_keeps_new_records?
            return false if valid_records? && !get(row, :loaded?)
            return false unless relation.__rtr_keeps_new_records? || marked?(:asks_destroyed) || Records.persisted?(row)

            !as_asked?(relation, is_new) || meets_conditions?(relation, row)
          end

          def as_asked?(relation, is_new)
            (is_new || !marked?(:assigned)) && !marked?(:open_sql) && relation.__rtr_loads_as_stored?
          end

          def meets_conditions?(relation, row)
            Relations::SLOTS.all? do |column, pattern|
              name = get(relation, column)
              name.nil? || matches?(get(row, name), get(relation, pattern))
            end
          end

          def admits?(pattern, value) = ::Range === pattern ? !value.nil? && pattern.cover?(value) : pattern == value

          def matches?(value, pattern)
            case pattern
            when ::Symbol then !value.nil?
            when ::Array then pattern.any? { |one| admits?(one, value) }
            else admits?(pattern, value)
            end
          end
        end
      end
    end
  end
end
