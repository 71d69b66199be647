# frozen_string_literal: true

module RTR
  module VM
    # The live objects of watched classes that have methods of their own, which no proof has seen.
    module Stubs
      @objects = ObjectSpace::WeakMap.new

      class << self
        # The block lists the names that it has gained or lost.
        def record(object)
          return unless watched?(object)

          @objects[object] = Ids.of(object)
          yield.each { |name| Dependents.notify(:method, name) }
        end

        # Whether an instance of one of these classes runs something else for the name. Takes pairs of id and name.
        def shadow?(calls)
          @objects.keys.any? do |object|
            calls.any? { |id, name| (mod = Ids.find(id)) && Reflect.instance?(object, mod) && own?(object, name) }
          end
        end

        private

        def watched?(object)
          Reflect.ancestors(Native.class_of(object)).any? { |mod| Ids.known(mod) && !Reflect.below?(Object, mod) }
        end

        def own?(object, name)
          holders = [Native.class_of(object), Reflect.on_object(object, :class)]
          !Reflect.same?(*holders.map { |holder| Reflect.find_method(holder, name)&.owner })
        end
      end
    end
  end
end
