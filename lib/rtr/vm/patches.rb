# frozen_string_literal: true

module RTR
  module VM
    # Wraps methods of Ruby's own classes. That is done in place, as an alias chain is: a prepended module and a later
    # alias chain on the same method would call each other for ever.
    module Patches
      @applied = {}.compare_by_identity

      class << self
        # Each method of `patch` replaces the owner's, which it calls by the same name with `__rtr_` before it.
        def apply(patch, owner)
          return if @applied.key?(patch) || Reflect.frozen?(owner)

          @applied[patch] = owner
          Hooks.quietly { Reflect.own_names(patch).each { |name| wrap(owner, name, patch.instance_method(name)) } }
        end

        # The method that this one wraps, or else itself.
        def behind(method)
          name = method.original_name
          patch, owner = @applied.find { |each, _| Reflect.defines?(each, name) }
          return method unless patch && method.source_location == patch.instance_method(name).source_location

          Reflect.own_method(owner, :"__rtr_#{name}")
        end

        private

        def wrap(owner, name, wrapper)
          visibility = Reflect.own_visibility(owner, name)
          original = Reflect.own_method(owner, name) || Reflect.find_method(owner, name)
          Reflect.define(owner, :"__rtr_#{name}", original, :private)
          Reflect.permit_redefinition(owner, name)
          Reflect.define(owner, name, wrapper, visibility)
        end
      end
    end
  end
end
