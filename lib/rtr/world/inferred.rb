# frozen_string_literal: true

require_relative "likely"
require_relative "profiles"

module RTR
  class World
    # The types of what has no annotation: from the recording if there is one, and else from the profiler.
    class Inferred
      MOST_SUBCLASSES = 50
      private_constant :MOST_SUBCLASSES

      class << self
        # A sandbox has too little memory for the profiler, so this is done before one is made.
        def prepare(mod) = quietly { Profiles.of_library(mod)&.read_fields }

        # The classes that its library's writes put in the field, if that has been prepared.
        def written_classes(mod, name)
          view = quietly { Profiles.of_library(mod) }
          view&.fields_read? ? Profiles.held_by(view, mod, name)&.classes.to_a : []
        end

        # A type that cannot be had leaves the value unknown. Nothing can be loaded in a trap handler.
        def quietly
          require_relative "../uses"
          require_relative "../plain_type"
          yield
        rescue Error, SystemCallError, ThreadError
          nil
        end
      end

      def initialize(world)
        @world = world
      end

      def field(mod, name)
        is_ghost = !name.start_with?("@", "$", "Thread.") && !VM::Reflect.below?(mod, Struct)
        return Model::Ghosts.field_type(mod, name)&.then { |type| [type.to_sym] } if is_ghost

        owners = @world.classes.ancestors(mod).reject { |ancestor| VM::Reflect.below?(Object, ancestor) }
        spelt do
          type = recorded.held_by(mod, name) || profiled(mod, name)
          type && skips_setting?(mod, owners, name) ? type.or_nil : type
        end
      end

      def likely(mod, *use)
        spelt do
          names = Likely.new(mod, *use).classes.map { |klass| VM::Reflect.label(klass) }
          PlainType.union(names.map { |name| PlainType.named(name) }) if names.any?
        end
      end

      def result(mod, name)
        home = VM::Reflect.home(mod)
        spelt do
          recorded.returned_by(home, name, singleton: !VM::Reflect.same?(home, mod)) ||
            Profiles.profiler([]).returned_by(VM::Reflect.method_label(mod, name))
        end
      end

      private

      # An instance may be of a subclass, whose mixins the class's own view knows nothing of.
      def profiled(mod, name)
        own = Profiles.held_by(Profiles.of(mod, name), mod, name)
        return own unless own && Class === mod && !VM::Reflect.singleton?(mod)

        below = VM::Descendants.of(mod, MOST_SUBCLASSES).select { |klass| mixes_in_writer?(klass, mod, name) }
        others = below.filter_map { |klass| Profiles.held_by(Profiles.of(klass, name), klass, name) }
        others.empty? ? own : PlainType.union([own, *others])
      end

      def mixes_in_writer?(klass, parent, field)
        mixins = (VM::Reflect.ancestors(klass) - VM::Reflect.ancestors(parent)).grep_v(Class)
        mixins.any? { |mixin| Uses.definitions(mixin).any? { VM::Bytecode.of(_1)&.assigned_fields&.include?(field) } }
      end

      # A type is inferred from every write, though a subclass's constructor may never reach that of its parent.
      def skips_setting?(mod, owners, name)
        !sets?(mod, name, :initialize) && owners.grep(Class).any? { |owner| sets?(owner, name, :initialize) }
      end

      # Whether the method, or one of the object's own that it names, may set the field.
      def sets?(mod, field, name, after = nil, seen = {})
        method = after ? VM::Reflect.next_method(mod, name, after) : VM::Reflect.find_method(mod, name)
        return false if method.nil? || seen.key?(key = [@world.id(method.owner), name])

        seen[key] = true
        bytecode = VM::Bytecode.of(Guard.unwrap(method))
        return name == :"#{field.name.delete_prefix("@")}=" unless bytecode

        bytecode.assigned_fields.include?(field) ||
          (bytecode.calls_super? && sets?(mod, field, name, method.owner, seen)) ||
          bytecode.own_calls.any? { |called| sets?(mod, field, called, nil, seen) }
      end

      def recorded
        require_relative "../recorder"
        Recorder::Types.default
      end

      # A name may mean something else in the scope of the annotation, or be private.
      def spelt(&)
        type = Inferred.quietly(&)&.absolute(method(:public_module?))
        [type.to_s.to_sym] unless type.nil? || type == PlainType::ANY
      end

      def public_module?(path)
        return false unless VM::ConstantPath.resolve(path)

        names = path.delete_prefix("::").split("::")
        Module === names.inject(Object) { |outer, name| Constants.reader(name).call(outer)&.first }
      end
    end
  end
end
