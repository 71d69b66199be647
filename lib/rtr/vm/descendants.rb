# frozen_string_literal: true

module RTR
  module VM
    # The loaded classes below a class, or with a module mixed in. The singleton classes of modules count.
    module Descendants
      class << self
        # It may stop early once it has more than `limit`.
        def of(mod, limit = Float::INFINITY)
          return of_singleton(mod, limit) if Reflect.singleton?(mod)
          return subclasses(mod, limit) if Class === mod && !Reflect.below?(mod, Module)

          by_walking_the_heap(mod)
        end

        private

        def of_singleton(singleton, limit)
          object = Reflect.attached(singleton)
          Class === object ? subclasses(object, limit).map { |subclass| Reflect.singleton(subclass) } : []
        end

        def subclasses(parent, limit)
          found = Native.subclasses(parent)
          found.each { |child| found.concat(Native.subclasses(child)) if found.size <= limit }
        end

        def by_walking_the_heap(mod)
          found = []
          ObjectSpace.each_object(Module) do |other|
            next if Reflect.singleton?(other) || Hooks.listener?(other)

            found << other if Class === other && !Reflect.same?(other, mod) && Reflect.below?(other, mod)
            found << Reflect.singleton(other) if Reflect.instance?(other, mod)
          end
          found
        end
      end
    end
  end
end
