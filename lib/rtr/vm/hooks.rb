# frozen_string_literal: true

require_relative "listener"
require_relative "patches"

module RTR
  module VM
    # Listens to the modules that are annotated or used by a proof, and passes what it hears to RTR::Changes.
    module Hooks
      # The hooks of a module, with the method here that hears each.
      OF_MODULES = {
        method_added: :added, method_removed: :removed, method_undefined: :removed,
        singleton_method_added: :singleton_added, singleton_method_removed: :singleton_removed,
        singleton_method_undefined: :singleton_removed, inherited: :descended,
        const_added: (:constant_added if Module.private_method_defined?(:const_added))
      }.compact.freeze
      # Those that tell of methods given to one instance of a class.
      OF_INSTANCES = OF_MODULES.keys.grep(/\Asingleton/).to_h { |name| [name, :stubbed] }.freeze

      # For Module itself, since it is the module being mixed in that is told, and that may be any module.
      module Mixing
        def append_features(to) = __rtr_append_features(to).tap { Changes.mixed(self, to) if VM.main_ractor? }
        def prepend_features(to) = __rtr_prepend_features(to).tap { Changes.mixed(self, to) if VM.main_ractor? }

        def extend_object(object)
          __rtr_extend_object(object).tap do
            Changes.extended(self, object) if VM.main_ractor?
          end
        end

        def initialize_copy(from) = __rtr_initialize_copy(from).tap { Changes.copied(from) if VM.main_ractor? }

        def remove_const(name)
          __rtr_remove_const(name).tap { Dependents.notify(:constant, name.to_sym) if VM.main_ractor? }
        end
      end
      SILENCE = proc {}
      private_constant :SILENCE, :OF_MODULES, :OF_INSTANCES, :Mixing

      @watched = ObjectSpace::WeakMap.new

      class << self
        def listener?(mod) = Listener === mod

        def watch(mod)
          return if @watched.key?(mod)

          @watched[mod] = Ids.of(mod)
          return watch_singleton(mod) if Reflect.singleton?(mod)

          Patches.apply(Mixing, Module)
          listen(Reflect.singleton(mod), OF_MODULES) unless Reflect.core?(mod) && heard?(Reflect.singleton(mod))
        end

        # From the top down, so that Ruby's own classes can share one listener.
        def watch_with_ancestors(mod)
          Reflect.ancestors(mod).reverse_each { |ancestor| watch(ancestor) unless listener?(ancestor) }
        end

        def watch_instances(mod)
          return if !(Class === mod) || Reflect.singleton?(mod) || Reflect.core?(mod) || Reflect.below?(mod, Module)

          listen(mod, OF_INSTANCES) unless answered_by_us?(mod, :singleton_method_added)
        end

        # Gets in front again, if the program has just put a hook or a module of its own before ours.
        def stay_ahead(singleton)
          return unless Reflect.singleton?(singleton) && @watched.key?(Reflect.home(singleton))

          is_behind = Reflect.prepended(singleton).first&.then { |first| !listener?(first) }
          listen(singleton, OF_MODULES) if is_behind || !heard?(singleton)
        end

        # One of the module's methods has been defined or removed, and it may be a hook.
        def changed(owner, name)
          return unless OF_MODULES.key?(name)

          Reflect.prepended(owner).grep(Listener).each { |listener| listener.renew(name) }
          stay_ahead(owner)
        end

        def quiet? = Thread.current[:rtr_quiet]

        # Our own definitions are made in here. The program's hooks are not told of them.
        def quietly(&) = VM.with_fiber_local(:rtr_quiet, true, &)

        # The rest are called by listeners, before the program's own hooks. See Listener#hear.

        def singleton_added(mod, name) = added(Reflect.singleton(mod), name)
        def singleton_removed(mod, name) = removed(Reflect.singleton(mod), name)
        def removed(mod, name) = quiet? ? SILENCE : hear { Changes.removed(mod, name) }
        def descended(parent, _child) = hear { Changes.descended(parent) }
        def constant_added(_mod, name) = hear { Dependents.notify(:constant, name) }
        def stubbed(object, name) = hear { Stubs.record(object) { [name] } unless quiet? }

        # The program's hooks may wrap the method, so one that is due to be verified waits for them.
        def added(mod, name)
          return SILENCE if quiet?

          subject = Changes.defined(mod, name)
          proc { |_, &hooks| hooks.call.tap { subject.verify_if_due } } if subject&.due_now?
        end

        private

        def hear = yield.then { nil }

        def watch_singleton(singleton)
          home = Reflect.home(singleton)
          watch(home) unless Reflect.same?(home, singleton)
        end

        def listen(target, hooks)
          return if Reflect.frozen?(target)

          Reflect.on_module(Listener.new(target, hooks), :prepend_features, target)
        end

        def heard?(singleton) = OF_MODULES.each_key.all? { |name| answered_by_us?(singleton, name) }
        def answered_by_us?(mod, name) = listener?(Reflect.find_method(mod, name)&.owner)
      end
    end
  end
end
