# frozen_string_literal: true

module RTR
  module ActiveRecord
    module Runs
      # What a program remembers of its rows, in its models' classes and in the thread. Once a run's rows are gone, the
      # next run must not find them there.
      class Memos
        # The instance variables that the class's own methods use.
        def self.fields_of(model)
          Table.of(model).remember(:memos) do
            singleton = VM::Reflect.singleton(model)
            methods = VM::Reflect.own_names(singleton).filter_map { |name| VM::Reflect.own_method(singleton, name) }
            methods.select { |method| method.source_location && !ActiveRecord.rails_own?(method) }
                   .flat_map { |method| VM::Bytecode.of(Guard.unwrap(method))&.fields.to_a }.uniq
          end
        end

        def initialize
          @fields = WarmUp.models.flat_map do |model|
            Memos.fields_of(model).map { |field| [model, field, *saved(Native.slot(model, field))] }
          end
          @locals = Thread.current.keys.to_h { |key| [key, saved(Thread.current[key])] }
        end

        def restore
          @fields.each do |model, field, *state|
            model.instance_variable_set(field, restored(*state)) unless model.frozen?
          end
          Thread.current.keys.grep_v(/\A(rtr_|Active)/).each { |key| Thread.current[key] = restored(*@locals[key]) }
        end

        private

        def saved(value) = [value, (value.dup if (Hash === value || Array === value) && !value.frozen?)]

        def restored(value = nil, copy = nil) = copy ? value.replace(copy) : value
      end
    end
  end
end
