# frozen_string_literal: true

module RTR
  module ActiveRecord
    module StandIns
      # A record's columns, each of which is a ghost field. An enum's field holds the position of its name.
      module Columns
        extend Model::Primitives

        class << self
          def read(record, name)
            Validity.assume_for(record, name)
            Rows.note_read(record, name)
            get(record, name)
          end

          # A name that was loaded is Rails's own frozen String, and one that was assigned is not.
          def read_enum(record, name, names)
            position = read(record, name)
            return if position.nil?
            return fresh("%any other { other }") if position == names.size

            some? ? names[position].freeze : names[position]
          end

          # It is of a class that the program's coder may give. What is in it may have been changed since.
          def read_coded(record, name, coder)
            value = read(record, name)
            case coder.load(fresh("nil or ::String"))
            when nil then assume(value.nil?)
            when ::Array then ::Array === value ? value : assume(false)
            when ::Hash then ::Hash === value ? value : assume(false)
            when ::String then ::String === value ? value : assume(false)
            else value
            end
          end

          def write(record, name, type, value)
            store(record, name, cast(type, value))
            mark(:"written #{name}")
            return value unless ::String === value

            record.__rtr_assumed_unchanged
            keep_unchanged(value) if concrete?
            value
          end

          # It is stored as it is given and read back, so a word is no number, and an enum takes any value.
          def write_uncast(record, name, value)
            record.__send__(:"__rtr_write_#{name}", value)
            ask(record, "forget", name) if ::String === value && ::Numeric === ask(record, "read", name)
          rescue ::ArgumentError
            some? ? raise : ask(record, "forget", name)
          end

          def write_parts(record, name, type, is_generated)
            return unless some?

            unsupported("may give a writer of its own the parts of a date") unless is_generated
            may_raise(::ActiveRecord::MultiparameterAssignmentErrors, "a date in parts")
            store(record, name, fresh(type))
          end

          # A numericality validator judges a value as it was before the cast.
          def write_validated(record, name, type, value)
            set(record, :coerced?, true) unless value.nil? || ::Integer === value
            Validations.note_write(record, name, value)
            write(record, name, type, value)
          end

          # A parent that was read by the old key is stale. With no key, Rails may give back an unsaved one.
          def write_key(record, name, type, parents, value)
            before = read(record, name)
            write(record, name, type, value)
            key = get(record, name)
            return value if key == before

            parents.each do |parent|
              set(record, parent, key || (get(record, parent) && some?) ? ask(record, "some", parent) : nil)
            end
            value
          end

          # Code that asks whether a record is destroyed expects some that are, so there it is not assumed away.
          def store(record, name, value)
            if marked?(:asks_destroyed) && get(record, :destroyed?)
              unsupported("assigns a column of a record that may have been destroyed, and so be frozen")
            end
            mark(:assigned)
            set(record, name, value)
          end

          def number?(record, name) = read(record, name).then { |value| !value.nil? && !value.zero? }

          def present?(record, name) = !read(record, name).blank?

          def among?(record, name, positions, other)
            held = read(record, name)
            held == other ? some? : positions.any? { |position| position == held }
          end

          def choose(record, name, label) = record.update!(name => label)

          # What a column was before is not kept. An answer stays the same until the column or the row is written.
          def changed?(record, name, question, **options)
            unsupported("asks about a change with other options than it takes") unless options.except(:from, :to).empty?
            value = get(record, name)
            # A number has also changed if it was given as a word, such as "abc" for 0.
            return some? if !options.empty? || (marked?(:"written #{name}") && ::Numeric === value)

            function(:boolean, question, get(record, :revision), value)
          end

          def earlier(record, question, type)
            return fresh(type) unless type == "nil or ::Integer"

            revision = get(record, :revision)
            function(:integer, question, revision) if function(:boolean, :"#{question} is set", revision)
          end

          def key(record, names) = names.map { |name| read(record, name) }

          def read_attribute(record, name, &block)
            block || !constant?(name) ? unseen(record, :read_attribute, name, &block) : ask(record, "read", name)
          end

          def fetch_attribute(record, name) = record.read_attribute(name)

          def write_attribute(record, name, value)
            return unseen(record, :write_attribute, name, value) unless constant?(name)

            record.__send__(:"__rtr_write_#{name}", value)
          end

          def put_attribute(record, name, value) = record.write_attribute(name, value)

          def attribute?(record, name) = constant?(name) ? ask(record, "has", name) : some?

          # Rails assigns a Hash value last, and has an error of its own for a name that has no writer.
          def assign_attributes(record, values)
            return assign_other(record, values) unless values.instance_of?(::Hash)

            [false, true].each do |nested|
              values.each { |name, value| assign(record, name, value) if (::Hash === value) == nested }
            end
            nil
          end

          # Some versions of Rails give an empty store a Hash when it is read.
          def read_store(record, name, key)
            store = record.public_send(name)
            return store[key.to_s] if store

            record.public_send(:"#{name}=", {}) if some?
            nil
          end

          def write_store(record, name, key, value)
            return value if read_store(record, name, key) == value

            store(record, name.to_sym, {}) unless record.public_send(name)
            record.public_send(name)[key.to_s] = value
          end

          private

          # Rails casts at the first read, so an error may come later or never. Only an enum or a coder checks at once.
          def cast(type, value)
            return type.cast(value) if Casts::Enum === type || Casts::Encoded === type || Casts::Coded === type

            begin
              type.cast(value)
            rescue ::StandardError
              some? ? raise : unsupported("assigns a column a value whose cast raises when it is first read")
            end
          end

          def assign(record, name, value)
            return record.public_send(:"#{name}=", value) if record.respond_to?(:"#{name}=")

            unsupported("assigns a column in parts") if name.to_s.include?("(")
            fail_with(::ActiveModel::UnknownAttributeError, record)
          end

          def assign_other(record, values)
            unsupported("assigns attributes from something that is not a Hash") unless values.respond_to?(:permitted?)
            values.__rtr_each_permitted { |name, value| assign(record, name, value) }
            get(values, :keys).each { |name| ask(record, "parts", name) }
            nil
          end
        end
      end
    end
  end
end
