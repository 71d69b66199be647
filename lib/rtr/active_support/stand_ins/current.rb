# frozen_string_literal: true

module RTR
  module ActiveSupport
    module StandIns
      # CurrentAttributes. Each attribute is a ghost field of the thread.
      module Current
        extend Model::Primitives

        class << self
          def instance(klass) = some_instance(klass)

          def pass_on(klass, name, *all, &) = instance(klass).public_send(name, *all, &)

          def read(_current, field) = get(current_thread, field)

          def write(_current, field, value) = set(current_thread, field, value)

          def with(current, yields_itself, attributes)
            before = attributes.to_h { |name, _| [name, current.public_send(name)] }
            begin
              attributes.each { |name, value| current.public_send(:"#{name}=", value) }
              yields_itself ? yield(current) : yield
            ensure
              before.each { |name, value| current.public_send(:"#{name}=", value) }
            end
          end
        end
      end
    end
  end
end
