# frozen_string_literal: true

module RTR
  module Sandbox
    # Replaces a method for the rest of a sandbox's life. No hook hears of it, and no proof is voided.
    module Patch
      class << self
        # The block becomes the method, with the visibility that it had.
        def replace(owner, name, &body)
          raise Error, "a method may be patched only in a sandbox" unless Sandbox.inside?

          visibility = VM::Reflect.own_visibility(owner, name)
          unfrozen(owner) do
            VM::Hooks.quietly do
              VM::Reflect.permit_redefinition(owner, name)
              VM::Reflect.on_module(owner, :define_method, name, body)
              VM::Reflect.on_module(owner, visibility, name)
            end
          end
        end

        private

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
