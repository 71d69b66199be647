# frozen_string_literal: true

module RTR
  module VM
    # Takes over a method for a moment, on one thread. Other threads go on reaching the method itself.
    module Interception
      Patch = Struct.new(:original, :handlers)
      private_constant :Patch

      @patches = {}

      class << self
        # `handler` is given the place of the call, and a block that makes it.
        def during(owner, name, handler)
          key = [Ids.of(owner), name]
          patch = (@patches[key] ||= install(owner, name))
          patch.handlers[Thread.current] = handler
          yield
        ensure
          patch&.handlers&.delete(Thread.current)
          replace(owner, name, @patches.delete(key).original) if patch&.handlers&.empty?
        end

        # The program's method, if this one stands in for it.
        def behind(method) = @patches[[Ids.known(method.owner), method.name]]&.original || method

        private

        def install(owner, name)
          patch = Patch.new(Reflect.own_method(owner, name), {})
          replace(owner, name, stand_in(patch))
          patch
        end

        def stand_in(patch)
          proc do |*arguments, &block|
            handler = patch.handlers[Thread.current]
            next patch.original.bind_call(self, *arguments, &block) unless handler

            handler.call(::Kernel.caller_locations(1, 1).first) { patch.original.bind_call(self, *arguments, &block) }
          end.ruby2_keywords
        end

        def replace(owner, name, body)
          visibility = Reflect.own_visibility(owner, name)
          Hooks.quietly do
            Reflect.permit_redefinition(owner, name)
            Reflect.on_module(owner, :define_method, name, body)
            Reflect.on_module(owner, visibility, name)
          end
        end
      end
    end
  end
end
