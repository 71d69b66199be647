# frozen_string_literal: true

module RTR
  class Model
    # Methods and fields that exist only in proofs, for models to use. The methods' names begin with `__rtr_`.
    module Ghosts
      PREFIX = "__rtr_"
      # Functions of the engine's prelude: `__rtr_get(object, :field)` is its `__get`.
      PRIMITIVES = %w[get set allocate concrete? some unsupported mark marked? keep_unchanged].freeze
      private_constant :PREFIX, :PRIMITIVES

      # With a `signature` and its `options`, proofs know only those, and counterexamples are tried on the model.
      # Reports use `name`.
      Ghost = Struct.new(:model, :signature, :options, :name)

      @providers = []
      @field_types = []
      @substitutes = []

      class << self
        # The block is given a receiver's class and a name without the prefix, and gives a Ghost, a Model or nil.
        def provide(&provider) = @providers.unshift(provider)

        # The block is given a class and a field's name, and gives its type or nil. It is asked when a proof reads one.
        def fields(&types) = @field_types.unshift(types)

        # The block is given a module and the name of a method that is left to its includers, and gives a Model or nil.
        def for_includers(&provider) = @substitutes.unshift(provider)

        # The World's answer about a method, if the name is a ghost's.
        def describe(mod, name, world)
          return unless (ghost = named(mod, name))

          { name: ghost.name || name.name.delete_prefix(PREFIX), owner: world.id(mod), visibility: :public,
            definition: ghost.model.definition, contracts: ghost.signature ? [contract(ghost)] : [], pres: [],
            posts: [], inert: false }
        end

        def named(mod, name)
          found = name.start_with?(PREFIX) ? find(mod, name.name.delete_prefix(PREFIX)) : substitute(mod, name)
          found.nil? || Ghost === found ? found : Ghost.new(found)
        end

        def field_type(klass, name) = first_of(@field_types, klass, name)

        private

        def find(mod, name)
          return Model.builtin("Kernel#__#{name}") if PRIMITIVES.include?(name)
          return Failures.model(VM::Reflect.home(mod)) if name == "failure"
          return Ghost.new(UNSEEN, nil, nil, name.delete_prefix("other_")) if name.start_with?("other_")

          first_of(@providers, mod, name)
        end

        def substitute(mod, name) = (first_of(@substitutes, mod, name) unless Class === mod)

        def first_of(providers, *arguments)
          providers.each { |provider| provider.call(*arguments)&.then { |found| return found } }
          nil
        end

        def contract(ghost)
          { signature: Model.annotation(ghost.signature), required_by: nil, trusted: true, modifies: nil, raises: nil,
            **World::Methods.contract_options({}), **ghost.options.to_h }
        end
      end
    end
  end
end
