# frozen_string_literal: true

module RTR
  class Search
    # What the constants and classes that a subject mentions hold today. A violation that needs other values is none.
    class SharedState
      def initialize(subject)
        reach = Reach.of(subject, Budget::FULL.methods_read)
        modules = reach.modules.map { |mod| VM::Reflect.home(mod) }
        constants = reach.constants.map { |holder, name| VM::ConstantPath.resolve("#{holder}::#{name}") }
        roots = modules + constants + modules.flat_map { |mod| VM::Reflect.fields(mod).values }
        objects = Replay::Snapshot.new(roots).objects.reject { |object| VM::Reflect.frozen?(object) }
        @saved = objects.map { |object| [object, VM::Reflect.fields(object), (object.dup if collection?(object))] }
      end

      # Undoes what has happened since, except to the inputs of a call.
      def restore(receiver, arguments)
        inputs = Replay::Snapshot.new([receiver, *arguments.values].grep_v(Module))
        @saved.each do |object, fields, copy|
          next if inputs.include?(object) || VM::Reflect.frozen?(object)

          fields.each { |name, value| Kernel.instance_method(:instance_variable_set).bind_call(object, name, value) }
          object.replace(copy) if copy
        end
      end

      private

      def collection?(object)
        [String, Array, Hash].any? { _1 === object } || World::Classes.set?(VM::Reflect.class_of(object))
      end
    end
  end
end
