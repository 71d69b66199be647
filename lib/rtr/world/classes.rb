# frozen_string_literal: true

module RTR
  class World
    # Answers about classes and modules.
    class Classes
      LAYOUTS = {
        array: Array, hash: Hash, string: String, range: Range, regexp: Regexp, struct: Struct,
        exception: Exception, proc: Proc, module: Module
      }.freeze
      OURS = %w[RTR::Native:: RTR::ActiveRecord:: RTR::ActionPack:: RTR::Search].freeze
      MOST_GROUPED = 5000
      private_constant :LAYOUTS, :OURS, :MOST_GROUPED

      class << self
        def layout(mod)
          return :plain unless Class === mod
          return :set if set?(mod)

          LAYOUTS.find { |_, base| VM::Reflect.below?(mod, base) }&.first || (Native.plain?(mod) ? :plain : :native)
        end

        # Set may not be loaded, and asking must not load it.
        def set?(mod) = Object.const_defined?(:Set) && !Object.autoload?(:Set) && VM::Reflect.below?(mod, ::Set)

        def members(mod)
          struct = struct_base(mod)
          struct ? Struct.instance_method(:members).bind_call(Class.instance_method(:allocate).bind_call(struct)) : []
        end

        def keyword_init?(mod) = struct_base(mod)&.keyword_init? || false

        def native_error?(mod)
          name = VM::Reflect.on_module(mod, :name)
          return false unless name&.match?(/\A[A-Z]/) && Class === mod && VM::Reflect.below?(mod, Exception)

          _, line = VM::Reflect.on_module(Object, :const_source_location, name)
          line.to_i.zero?
        rescue NameError, TypeError
          true
        end

        private

        # The class that `Struct.new` made, which holds the accessors.
        def struct_base(mod)
          return unless VM::Reflect.below?(mod, Struct)

          VM::Reflect.ancestors(mod).reverse.find do |ancestor|
            Class === ancestor && VM::Reflect.defines?(VM::Reflect.singleton(ancestor), :keyword_init?)
          end
        end
      end

      def initialize(world)
        @world = world
        @watched = {}.compare_by_identity
        @met = {}.compare_by_identity
      end

      def describe(mod)
        watch(mod)
        home = VM::Reflect.home(mod)
        { name: VM::Reflect.label(mod), is_module: !(Class === mod), ancestors: ancestors(mod).map { @world.id(_1) },
          object: @world.values.object(mod), attached: (@world.id(home) unless VM::Reflect.same?(home, mod)),
          layout: Classes.layout(mod), members: Classes.members(mod), keyword_init: Classes.keyword_init?(mod),
          is_singleton: VM::Reflect.singleton?(mod), is_native_error: Classes.native_error?(mod),
          admits: Model.admitted_as(mod).map { @world.id(_1) }, library: Libraries.of_collection(mod),
          **declarations(Check::State.of(mod), Model.fields_of(mod)) }
      end

      def descendants(mod, limit)
        watch(mod)
        @world.log.depend(:below, @world.id(mod))
        # The gem's own classes are no input of the program's.
        found = VM::Descendants.of(mod, limit).reject { |below| VM::Reflect.label(below).start_with?(*OURS) }
        return if found.size > limit

        found.each { |descendant| VM::Hooks.watch(descendant) }.map { |descendant| @world.id(descendant) }.sort
      end

      def representatives(mod, names, known)
        return unless Classes.layout(mod) == :plain && !VM::Reflect.core?(mod) && !VM::Reflect.singleton?(mod)

        [*names, :initialize].each { |name| @world.log.depend(:method, name.to_sym) }
        members = descendants(mod, MOST_GROUPED)&.map { |id| @world.find(id) }
        Families.new(@world, names.map(&:to_sym), known).representatives(mod, members) if members
      end

      def ancestors(mod) = VM::Reflect.ancestors(mod).reject { |ancestor| VM::Hooks.listener?(ancestor) }

      def watch(mod)
        return if @watched.key?(mod)

        Model.make_ready(mod)
        # From the top down, so that Ruby's own classes can share one listener.
        VM::Reflect.ancestors(mod).reverse_each { |ancestor| watch_one(ancestor) unless @met.key?(ancestor) }
        @watched[mod] = true
      end

      private

      def watch_one(mod)
        @met[mod] = true
        return if VM::Hooks.listener?(mod)

        VM::Hooks.watch(mod)
        @world.log.depend(:shape, @world.id(mod))
      end

      def declarations(state, ghosts)
        { var_types: state.var_types.map { |field, annotation| [field, @world.annotation(annotation)] } +
          ghosts.map { |field, type| [field, Model.annotation(type)] },
          invariants: state.invariants.map { |annotation| @world.annotation(annotation) } }
      end
    end
  end
end
