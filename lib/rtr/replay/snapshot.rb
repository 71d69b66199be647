# frozen_string_literal: true

module RTR
  class Replay
    # The state of some objects and of all that they reach, to tell afterwards what was written.
    class Snapshot
      # Stands for the elements of a collection, among the names of an object's fields.
      CONTENTS = :contents

      def initialize(roots)
        @states = {}.compare_by_identity
        queue = roots.dup
        until queue.empty?
          object = queue.pop
          next if World::Values.immediate?(object) || Proc === object || @states.key?(object)

          @states[object] = state(object)
          # A class is a root only as a receiver, and what it reaches is the whole program.
          queue.concat(@states[object].values.flatten(1)) unless Module === object
        end
      end

      def objects = @states.keys
      def include?(object) = @states.key?(object)

      # Pairs of an object and the name of what has changed in it.
      def writes
        @states.flat_map do |object, before|
          after = state(object)
          (before.keys | after.keys).reject { |name| same?(before[name], after[name]) }.map { |name| [object, name] }
        end
      end

      private

      # Each name has a list of values.
      def state(object)
        Model.state_of(object)&.then { |fields| return fields.transform_values { [_1] } }
        return { CONTENTS => ::Set.instance_method(:to_a).bind_call(object) } if set?(object)

        VM::Reflect.fields(object).transform_values { |value| [value] }.merge(contents(object))
      end

      def set?(object) = World::Classes.set?(VM::Reflect.class_of(object))

      def contents(object)
        case object
        when String then { CONTENTS => String.new(object).bytes }
        when Array then { CONTENTS => Array.new(object) }
        when Hash then { CONTENTS => World::Values.core(Hash, object, :flatten) }
        when Struct then World::Values.core(Struct, object, :to_h).transform_values { |value| [value] }
        else {}
        end
      end

      def same?(before, after)
        return false unless before && after && before.size == after.size

        before.zip(after).all? do |old, new|
          VM::Reflect.same?(old, new) || (World::Values.immediate?(old) && old.eql?(new))
        end
      end
    end
  end
end
