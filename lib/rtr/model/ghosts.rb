# frozen_string_literal: true

module RTR
  class Model
    # Methods that exist only in proofs, for the text of models to call. Their names begin with `__rtr_`.
    module Ghosts
      PREFIX = "__rtr_"
      # Functions of the engine's prelude: `__rtr_get(object, :field)` is its `__get`.
      PRIMITIVES = %w[get set allocate concrete? some unsupported mark marked? keep_unchanged].freeze
      private_constant :PREFIX, :PRIMITIVES

      # With a `signature` and its `options`, proofs know only those, and counterexamples are tried on the model.
      # The `model` may also be a block, which runs as if `define_method` had been given it. Reports use `name`.
      Ghost = Struct.new(:model, :signature, :options, :name)

      @providers = []

      class << self
        # The block is given a receiver's class and a name without the prefix, and gives a Ghost or nil.
        def provide(&provider) = @providers.unshift(provider)

        # The World's answer about a method, if the name is a ghost's.
        def describe(mod, name, world)
          return unless name.start_with?(PREFIX) && (ghost = find(mod, name = name.name.delete_prefix(PREFIX)))

          { name: ghost.name || name, owner: world.id(mod), visibility: :public, definition: definition(ghost, world),
            contracts: ghost.signature ? [contract(ghost)] : [], pres: [], posts: [], inert: false }
        end

        private

        def find(mod, name)
          return Ghost.new(Model.builtin("Kernel#__#{name}")) if PRIMITIVES.include?(name)

          @providers.each { |provider| provider.call(mod, name)&.then { |ghost| return ghost } }
          nil
        end

        def definition(ghost, world)
          return ghost.model.definition unless Proc === ghost.model

          { kind: :source, code: World::Code.of_block(ghost.model, world) }
        rescue VM::Sources::Unreadable => e
          World::Definitions.opaque(e.message)
        end

        def contract(ghost)
          { signature: Model.annotation(ghost.signature), required_by: nil, trusted: true, modifies: nil, raises: nil,
            **World::Methods.contract_options({}), **ghost.options.to_h }
        end
      end
    end
  end
end
