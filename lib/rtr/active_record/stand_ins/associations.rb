# frozen_string_literal: true

module RTR
  module ActiveRecord
    module StandIns
      # A `belongs_to` or a `has_one` is a ghost field. A collection is a relation whose rows have the owner's key.
      module Associations
        extend Model::Primitives

        class << self
          def read(record, name)
            record.__send__(:"__rtr_scope_#{name}")
            Validity.assume_of_parent(record, name)
            get(record, name)
          end

          # One that is reached through another may change whenever that does.
          def read_through(record, name)
            may_raise(::ActiveRecord::StatementInvalid, "a query")
            ask(record, "some", name)
          end

          # `how[:keys]` has the parent's column for each of the record's.
          def write_parent(record, name, model, how, parent)
            raise ::ActiveRecord::AssociationTypeMismatch unless parent.nil? || model === parent

            unseen(record, :"#{name}=", parent) if how[:has_inverse] && (parent || how[:clears_inverse])
            how[:keys].each do |own, theirs|
              key = parent && (theirs ? ask(parent, "read", theirs) : parent.__rtr_type_name)
              write_key(record, own, key, how[:by_brackets])
            end
            link(record, name, parent)
          end

          # Rails assigns a key by `[]=`, which the model may override, and some versions do so only if it differs.
          def write_key(record, name, key, by_brackets)
            return record.__send__(:"__rtr_write_#{name}", key) unless by_brackets

            record[name] = key unless get(record, name) == key && some?
          end

          # The one that it replaces is detached, and the new one is saved if its owner is.
          def write_child(record, name, model, child)
            raise ::ActiveRecord::AssociationTypeMismatch unless child.nil? || model === child

            unseen(record, :"#{name}=", child)
            is_lost = child && record.persisted? && some? && !child.save
            fail_with(::ActiveRecord::RecordNotSaved, child) if is_lost
            link(record, name, child)
          end

          # For a writer that has no stand-in.
          def attach(record, name, *all, &)
            mark(:linked)
            unseen(record, name, *all, &)
          end

          def link(record, name, other)
            mark(:linked) if other
            Columns.store(record, name, other)
          end

          # `key` is the column of the rows that has the owner's `owner_key`, if there is one.
          def collection(record, name, proxy_class, key, owner_key)
            scoped = record.__send__(:"__rtr_scope_#{name}")
            proxy = Relations.like(proxy_class, scoped, record)
            value = key && get(record, owner_key)
            value && Records.saved?(record) ? Relations.narrow(proxy, key, value) : proxy
          end

          # Rails keeps one proxy for the association, and its extension may keep things in that.
          def extended_collection(record, name, type)
            record.__send__(:"__rtr_scope_#{name}")
            get(record, :"proxy #{name}") || fresh(type).tap { |proxy| set(record, :"proxy #{name}", proxy) }
          end

          def ids(record, name, type)
            record.__send__(:"__rtr_scope_#{name}")
            may_raise(::ActiveRecord::StatementInvalid, "a query")
            fresh("::Array<#{type}>")
          end

          # Runs the scope of an association. One that takes the owner says nothing of the rows, since Rails may have
          # kept it from before the owner changed.
          def scope(record, model, body, takes_owner)
            relation = Relations.all(model)
            scoped = takes_owner ? relation.instance_exec(record, &body) : relation.instance_exec(&body)
            plain = Relations.require_plain(scoped || relation)
            plain unless takes_owner
          end

          def append(proxy, *records)
            records.each do |record|
              unsupported("adds something other than a record to a collection") unless ::ActiveRecord::Base === record
              unseen(proxy, :<<, record)
              mark(:linked)
              return some? ? nil : false if some? && !record.save
            end
            proxy
          end
        end
      end
    end
  end
end
