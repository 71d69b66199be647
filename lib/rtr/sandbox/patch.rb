# frozen_string_literal: true

module RTR
  module Sandbox
    # Replaces a method for the rest of a sandbox's life. No hook hears of it, and no proof is voided.
    module Patch
      class << self
        # The block becomes the method, with the visibility that it had.
        def replace(owner, name, &) = define(owner, name, VM::Reflect.own_visibility(owner, name), &)

        # The same for a public method, which the owner may only inherit.
        def add(owner, name, &) = define(owner, name, :public, &)

        private

        def define(owner, name, visibility, &body)
          raise Error, "a method may be patched only in a sandbox" unless Sandbox.inside?

          unfrozen(owner) do
            VM::Hooks.quietly do
              VM::Reflect.permit_redefinition(owner, name) if VM::Reflect.own_method(owner, name)
              VM::Reflect.on_module(owner, :define_method, name, body)
              VM::Reflect.on_module(owner, visibility, name)
            end
          end
        end

        def unfrozen(owner)
          frozen = [owner, VM::Reflect.home(owner)].select { |mod| VM::Reflect.frozen?(mod) }
          frozen.each { |mod| Native::Sandbox.mark_frozen(mod, false) }
          yield
        ensure
          frozen.each { |mod| Native::Sandbox.mark_frozen(mod, true) }
        end
      end
    end
  end
end
