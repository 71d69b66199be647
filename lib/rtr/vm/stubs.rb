# frozen_string_literal: true

module RTR
  module VM
    # The live objects of watched classes that have methods of their own, which no proof has seen.
    module Stubs
      @objects = ObjectSpace::WeakMap.new

      class << self
        # The block lists the names that it has gained or lost.
        def record(object)
          return if Module === object || !watched?(object)

          # Ruby 3.1 lists a dead key for as long as its value lives, so each object is its own value.
          @objects[object] = object
          Ids.of(object)
          yield.each { |name| Dependents.notify(:method, name) }
        end

        def none? = @objects.size.zero?

        # Whether one of them runs something else for a call that a proof looked up.
        def shadow?(log)
          objects = @objects.values
          !objects.empty? && log.calls.any? do |id, name|
            mod = Ids.find(id)
            mod && objects.any? { |object| Reflect.instance?(object, mod) && unseen?(object, mod, name) }
          end
        end

        private

        def watched?(object)
          Reflect.ancestors(Native.class_of(object)).any? { |mod| Ids.known(mod) && !Reflect.below?(Object, mod) }
        end

        # An object that was extended with a module is not checked against that module's declarations.
        def unseen?(object, mod, name)
          holders = [Native.class_of(object), Reflect.class_of(object)]
          !Reflect.below?(holders.last, mod) || !Reflect.same?(*holders.map { Reflect.find_method(_1, name)&.owner })
        end
      end
    end
  end
end
