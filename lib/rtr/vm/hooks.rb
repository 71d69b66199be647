# frozen_string_literal: true

module RTR
  module VM
    # Listens to the modules that are annotated or used by a proof, and passes what it hears to RTR::Changes.
    #
    # The listeners are prepended, so they run even when the program's own hooks omit `super`.
    module Hooks
      # Prepended to a module's singleton class. The program's hooks are not told of the methods that we define.
      module Watcher
        private

        def method_added(name)
          return super unless VM.main_ractor?

          Changes.defined(self, name) { super } unless Hooks.quiet?
        end

        def singleton_method_added(name)
          return super unless VM.main_ractor?

          Changes.defined(Reflect.singleton(self), name) { super } unless Hooks.quiet?
        end

        def method_removed(name) = Hooks.removal(self, name) { super }

        def method_undefined(name) = Hooks.removal(self, name) { super }

        def singleton_method_removed(name) = Hooks.removal(singleton_class, name) { super }

        def singleton_method_undefined(name) = Hooks.removal(singleton_class, name) { super }

        def inherited(child)
          Changes.descended(self) if VM.main_ractor?
          super
        end

        if Module.private_method_defined?(:const_added)
          def const_added(name)
            Dependents.notify(:constant, name) if VM.main_ractor?
            super
          end
        end
      end

      # Prepended to a class, to hear of methods given to one of its instances.
      module StubWatcher
        private

        def singleton_method_added(name) = Hooks.stub(self, name) { super }

        def singleton_method_removed(name) = Hooks.stub(self, name) { super }

        def singleton_method_undefined(name) = Hooks.stub(self, name) { super }
      end

      # Prepended to Module, since it is the module being mixed in that is told, and that may be any module.
      module MixinWatcher
        private

        def append_features(target) = super.tap { Changes.mixed(self, target) if VM.main_ractor? }

        def prepend_features(target) = super.tap { Changes.mixed(self, target) if VM.main_ractor? }

        def extend_object(object) = super.tap { Changes.extended(self, object) if VM.main_ractor? }

        def remove_const(name) = super.tap { Dependents.notify(:constant, name.to_sym) if VM.main_ractor? }

        def initialize_copy(original) = super.tap { Changes.copied(original) if VM.main_ractor? }
      end

      NAMES = Watcher.private_instance_methods(false).freeze
      private_constant :NAMES

      @watched = ObjectSpace::WeakMap.new
      @listeners = ObjectSpace::WeakMap.new

      class << self
        def listener?(mod) = @listeners.key?(mod)

        def watch(mod)
          return if @watched.key?(mod)

          @watched[mod] = Ids.of(mod)
          return watch_singleton(mod) if Reflect.singleton?(mod)

          @watching_mixins ||= listen(MixinWatcher, Module)
          listen(Watcher, Reflect.singleton(mod)) unless Reflect.core?(mod) && heard?(Reflect.singleton(mod))
        end

        # From the top down, so that Ruby's own classes can share one listener.
        def watch_with_ancestors(mod)
          Reflect.ancestors(mod).reverse_each { |ancestor| watch(ancestor) unless listener?(ancestor) }
        end

        def watch_instances(mod)
          return if !(Class === mod) || Reflect.singleton?(mod) || Reflect.core?(mod) || Reflect.below?(mod, Module)

          listen(StubWatcher, mod) unless answered_by_us?(mod, :singleton_method_added)
        end

        # Gets in front again, if the program has just put a hook of its own before ours.
        def stay_ahead(singleton)
          return unless Reflect.singleton?(singleton) && @watched.key?(Reflect.home(singleton))

          quietly { listen(Watcher.dup, singleton) } unless heard?(singleton)
        end

        def hook?(name) = NAMES.include?(name)

        def quiet? = Thread.current[:rtr_quiet]

        # Our own definitions are made in here.
        def quietly
          outer = Thread.current[:rtr_quiet]
          Thread.current[:rtr_quiet] = true
          yield
        ensure
          Thread.current[:rtr_quiet] = outer
        end

        def removal(mod, name)
          return yield unless VM.main_ractor?
          return if quiet?

          Changes.removed(mod, name)
          yield
        end

        def stub(object, name)
          Stubs.record(object) { [name] } if VM.main_ractor? && !quiet?
          yield
        end

        private

        def watch_singleton(singleton)
          home = Reflect.home(singleton)
          watch(home) unless Reflect.same?(home, singleton)
        end

        def listen(listener, target)
          return if Reflect.frozen?(target)

          @listeners[listener] = Ids.of(listener)
          Reflect.on_module(listener, :prepend_features, target)
        end

        def heard?(singleton) = NAMES.all? { |name| answered_by_us?(singleton, name) }

        def answered_by_us?(mod, name) = listener?(Reflect.find_method(mod, name)&.owner)
      end
    end
  end
end
