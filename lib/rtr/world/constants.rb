# frozen_string_literal: true

module RTR
  class World
    # Answers about constants. Each gives a list of one value, or nil, since a constant may be nil.
    class Constants
      @loading = []
      @readers = {}

      class << self
        # An autoload takes a lock that another thread may hold, so no thread waits for a verification meanwhile.
        def autoloading? = @loading.any?(&:alive?)

        # A running program loads only what it comes to use. Questions in here go without the rest.
        def without_autoloading(&) = VM.with_fiber_local(:rtr_no_autoload, true, &)

        def may_autoload? = !Thread.current[:rtr_no_autoload]

        def while_loading
          @loading << Thread.current
          yield
        rescue StandardError, ScriptError
          nil
        ensure
          @loading.delete(Thread.current)
        end

        # Reads `mod::NAME` as Ruby does, which `const_get` does not, without calling `const_missing`.
        def reader(name)
          @readers[name] ||=
            VM::Scope.new([]).evaluate("->(mod) { [mod::#{name}] if defined?(mod::#{name}) }", __FILE__, __LINE__)
        end
      end

      # How to write each object that was found in a constant, by its id.
      attr_reader :paths

      def initialize(world)
        @world = world
        @paths = {}
        @in_code = {}
      end

      # Notes the names that are written in a method which the engine is about to read.
      def expect(bytecode) = bytecode&.constant_names&.each { |name| @in_code[name] = true }

      def lexical(scope, name)
        [*scope.nesting, Object].each { |mod| @world.classes.watch(mod) }
        holder = scope.holder_of(name)
        found(holder, name) { [Native.constant(holder, name)] }
      end

      def member(within, name)
        return Model::Literal.named(name) if Model::Primitives.equal?(within)
        # Ruby has a few classes, such as `Warning::buffer`, whose names are no constants.
        return unless name.match?(/\A[[:upper:]]/)

        @world.classes.watch(within)
        autoloaded { within.const_get(name) } if loads_on_demand?(within, name)
        holder = within if VM::Reflect.on_module(within, :const_defined?, name)
        found(holder, name) { Constants.reader(name).call(within) }
      end

      # Nil if it cannot be told, as an autoload has not been made or has failed.
      def defined(scope, path)
        first, *rest = path.split("::")
        outermost = first.empty? ? [Object] : lexical(scope, first.to_sym)
        return ([false] unless scope.holder_of(first.to_sym)) unless outermost

        defined_within(outermost.first, rest)
      end

      private

      def defined_within(outer, (name, *rest))
        return [name.nil?] unless name && Module === outer

        is_pending = VM::Reflect.on_module(outer, :autoload?, name) || loads_on_demand?(outer, name)
        return ([false] unless is_pending) unless (inner = member(outer, name.to_sym))

        defined_within(inner.first, rest)
      end

      def found(holder, name, &)
        @world.log.depend(:constant, name)
        @world.log.movable_constants! unless holder && fixed?(holder, name)
        return unless holder

        boxed = VM::Reflect.on_module(holder, :autoload?, name) ? autoloaded(&) : yield
        remember_path(boxed.first, holder, name) if boxed
        boxed
      end

      # Digest has a `const_missing` in place of autoloads, which requires the algorithm's library.
      def loads_on_demand?(mod, name)
        !VM::Reflect.on_module(mod, :const_defined?, name) && VM::Reflect.label(mod) == "Digest" &&
          Libraries.of(VM::Reflect.find_method(VM::Reflect.singleton(mod), :const_missing))
      end

      def autoloaded(&)
        return Constants.while_loading(&) if Constants.may_autoload?

        @world.log.awaits_autoload!
        nil
      end

      # Ruby's own constants stay as they are, though in code another may come to shadow one.
      def fixed?(holder, name)
        name == :RTR || (!@in_code.key?(name) && VM::Reflect.on_module(holder, :const_source_location, name) == [])
      end

      def remember_path(value, holder, name)
        return if Values.immediate?(value) || @paths.key?(@world.id(value))

        top = VM::Reflect.same?(holder, Object) || VM::Reflect.ancestors(holder).none? do |mod|
          !VM::Reflect.same?(mod, Object) && VM::Reflect.on_module(mod, :const_defined?, name, false)
        end
        @paths[@world.id(value)] = top ? name.name : "#{VM::Reflect.label(holder)}::#{name}"
      end
    end
  end
end
