# frozen_string_literal: true

module RTR
  module VM
    # A lexical scope: the modules that `Module.nesting` would list, innermost first.
    class Scope
      # Evaluating this in a module gives a lambda that evaluates one level further in. It is compiled apart from
      # this file so that the code it runs sees none of our constants.
      OPENER = "->(__module, __code, __file, __line) { __module.module_eval(__code, __file, __line) }"
      TOP = RubyVM::InstructionSequence.compile(OPENER, __FILE__).eval
      private_constant :OPENER, :TOP

      @ids = {}
      @nestings = []

      class << self
        # The scope in which a module's annotations are read: itself, then the modules that its name passes through.
        def around(mod)
          home = Reflect.home(mod)
          return new([]) if Reflect.same?(home, Object)

          *path, _last = Reflect.on_module(home, :name)&.split("::")
          # A class below BasicObject does not otherwise see the top level.
          top = Object if Class === home && !Reflect.below?(home, Object)
          shared(home, [home, *namespaces(path.to_a).reverse, *top])
        end

        def fetch(id) = new(@nestings.fetch(id).map { |module_id| Ids.fetch(module_id) })

        def module_ids(id) = @nestings.fetch(id)

        def intern(module_ids) = @ids[module_ids] ||= (@nestings << module_ids).size - 1

        private

        # A module keeps its scope, and with it what has been compiled there.
        def shared(home, nesting)
          kept = Native.slot(home, :rtr_scope)
          return kept if kept&.nests?(nesting)

          new(nesting).tap { |scope| Native.fill_slot(home, :rtr_scope, scope) unless Reflect.frozen?(home) }
        end

        def namespaces(path)
          path.each_with_object([]) do |name, found|
            outer = found.last || Object
            inner = Native.constant(outer, name.to_sym) if name.match?(/\A[[:upper:]]/) && owns?(outer, name)
            break found unless Module === inner

            found << inner
          end
        end

        def owns?(mod, name) = Reflect.on_module(mod, :const_defined?, name, false)
      end

      attr_reader :nesting

      def initialize(nesting)
        @nesting = nesting
      end

      def id = @id ||= Scope.intern(nesting.map { |mod| Ids.of(mod) })

      def nests?(modules) = modules.size == nesting.size && modules.zip(nesting).all? { |pair| Reflect.same?(*pair) }

      # A lambda that reads the constant as it is at the time.
      def reader(path, file, line) = (@readers ||= {})[path] ||= evaluate("-> { #{path} }", file, line)

      def evaluate(code, file, line)
        @opener ||= nesting.drop(1).reverse.inject(TOP) { |opener, mod| opener.call(mod, OPENER, __FILE__, __LINE__) }
        @opener.call(innermost, code, file, line)
      end

      # The module from which `Native.constant` finds what a bare name means here, if it means anything.
      def holder_of(name)
        nesting.find { |mod| Reflect.on_module(mod, :const_defined?, name, false) } ||
          (innermost if Reflect.on_module(innermost, :const_defined?, name))
      end

      # Whether reading the path, such as "A::B", would load a file.
      def autoloads?(path)
        from = path.start_with?("::") ? Object : holder_of(path[/[^:]*/].to_sym)
        ConstantPath.resolve(path, from:) { return true }
        false
      end

      # The module whose class variables are seen here.
      def variable_holder = nesting.find { |mod| !Reflect.singleton?(mod) }

      private

      def innermost = nesting.first || Object
    end
  end
end
