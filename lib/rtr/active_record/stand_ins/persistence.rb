# frozen_string_literal: true

module RTR
  module ActiveRecord
    module StandIns
      # The methods that write a record's row. They run the model's own validations and callbacks.
      module Persistence
        extend Model::Primitives

        class << self
          def save(record, **options, &)
            with_status(record) do
              validated?(record, options) && record.__send__(:create_or_update, **options, &)
            rescue ::ActiveRecord::RecordInvalid
              false
            end
          end

          def save!(record, **options, &)
            with_status(record) do
              Validations.refuse(record) unless validated?(record, options)

              record.__send__(:create_or_update, **options, &) || fail_with(::ActiveRecord::RecordNotSaved, record)
            end
          end

          def update(record, attributes)
            rolled_back_as_nil { record.assign_attributes(attributes).then { record.save } }
          end

          def update!(record, attributes)
            rolled_back_as_nil { record.assign_attributes(attributes).then { record.save! } }
          end

          def update_attribute(record, name, value)
            record.public_send(:"#{name}=", value)
            record.save(validate: false)
          end

          def toggle!(record, name) = record.toggle(name).update_attribute(name, record[name])

          def create_or_update(record, **, &block)
            record.__rtr_run_save(nil) do
              require_writable(record)
              next false if get(record, :destroyed?)

              writer = record.new_record? ? :insert : :overwrite
              __send__(writer, record) { block&.call(record) } != false
            end
          end

          def destroy(record)
            with_status(record, :destroy) do
              record.__rtr_run_destroy(nil) do
                require_writable(record)
                delete(record).tap(&:__rtr_count_in_parents)
              end
            rescue ::ActiveRecord::RecordNotDestroyed
              false
            end
          end

          def destroy!(record) = record.destroy || fail_with(::ActiveRecord::RecordNotDestroyed, record)

          def delete(record)
            may_raise(::ActiveRecord::StaleObjectError, "a delete") if record.__rtr_locks?
            may_raise(::ActiveRecord::StatementInvalid, "a delete")
            mark(:asks_destroyed)
            set(record, :destroyed?, true)
            record
          end

          def touch(record, *names, time: nil)
            with_status(record) do
              record.__rtr_run_touch(nil) do
                require_row(record)
                names.each { |name| record[name] = time || ::Time.now }
                record.__rtr_stamp(:touch)
                overwrite_row(record).then { some? }
              end
            end
          end

          def update_columns(record, attributes)
            require_row(record)
            attributes.each { |name, value| Columns.write_uncast(record, name, value) }
            write_row(record)
            some?
          end

          def update_column(record, name, value) = record.update_columns(name => value)

          def increment!(record, name, by = 1, touch: nil)
            record.increment(name, by)
            write_row(record)
            raise ::ActiveRecord::ActiveRecordError if record.new_record? && some?

            record.__rtr_run_touch(nil) { record.__rtr_stamp(:touch) if some? } if touch
            record
          end

          def decrement!(record, name, by = 1, touch: nil) = record.increment!(name, -by, touch:)

          def reload(record, options = nil)
            unsupported("gives reload something other than options") unless options.nil? || ::Hash === options
            mark(:assigned) if marked?(:queried) # A loaded relation may hold this record.
            unseen(record, :reload)
            record
          end

          def lock!(record, lock = true) = record.persisted? ? record.reload(lock:) : record # rubocop:disable Style/OptionalBooleanParameter

          # A new value for a timestamp. On creation, one that is set already stays.
          def stamp(record, name, type, action)
            return if (action == :create || some?) && get(record, name)

            set(record, name, fresh(type))
          end

          # A time is read back in the zone of the database or of the thread.
          def rezone(record, name, is_zoned)
            time = get(record, name)
            return if time.nil? || ::Float === time

            set(record, name, is_zoned ? ActiveSupport::StandIns::Zones.in_some_zone(time) : time.getutc)
          end

          private

          def validated?(record, options) = options[:validate] == false || record.valid?(options[:context])

          def require_row(record)
            raise ::ActiveRecord::ActiveRecordError unless record.persisted?

            require_writable(record)
          end

          def require_writable(record) = (may_raise(::ActiveRecord::ReadOnlyRecord, "a save") if record.readonly?)

          def insert(record, &)
            record.__rtr_stamp(:create)
            record.__rtr_run_create(nil) do
              write_row(record)
              record.__rtr_give_key
              record.__rtr_forget_children
              set(record, :saved?, true)
              finish(record, &)
            end
          end

          def overwrite(record, &)
            record.__rtr_stamp(:update) if some?
            record.__rtr_run_update(nil) do
              overwrite_row(record)
              finish(record, &)
            end
          end

          def write_row(record)
            may_raise(::ActiveRecord::StatementInvalid, "a save")
            may_raise(::ActiveModel::RangeError, "a save")
            record.__rtr_read_back
          end

          def overwrite_row(record)
            write_row(record)
            may_raise(::ActiveRecord::StaleObjectError, "an update") if record.__rtr_locks?
          end

          def finish(record, &block)
            block&.call(record)
            record.__rtr_count_in_parents
            true
          end

          def rolled_back_as_nil
            yield
          rescue ::ActiveRecord::Rollback
            nil
          end

          # Inside another transaction, the callbacks of a commit or a rollback wait for the end of that.
          def with_status(record, action = record.new_record? ? :create : :update, &)
            Transactions.enlist(record)
            mark(:transaction) if record.__rtr_saves_others?
            status = undone_unless(record, &)
            record.__rtr_run_commit(action) { true } if status && some?
            status
          ensure
            record.__rtr_run_rollback(action) { true } if record.__rtr_hears_rollback? && !status && some?
          end

          def undone_unless(record, &)
            flags = [get(record, :saved?), get(record, :destroyed?)]
            result = rolled_back_as_nil(&)
            record.__rtr_run_before_commit(nil) { true } if result && some?
            status = result
          ensure
            undo(record, *flags) unless status || some?
            Transactions.finish(record) if record.__rtr_saves_others? && !status
          end

          def undo(record, saved, destroyed)
            record.__rtr_forget_key unless saved
            set(record, :saved?, saved)
            set(record, :destroyed?, destroyed)
            set(record, :revision, fresh("::Integer"))
          end
        end
      end
    end
  end
end
