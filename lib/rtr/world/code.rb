# frozen_string_literal: true

module RTR
  class World
    # Where a method or a block is in the text that was loaded, and the scope that it was written in.
    #
    # Each of these raises VM::Sources::Unreadable rather than point at other text.
    module Code
      # Only a `def` can be asked for its scope, so one is made where the block is.
      PROBE = "::Module.new { def probe = nil }.instance_method(:probe)"
      private_constant :PROBE

      class << self
        def of_method(method)
          bytecode = VM::Bytecode.of(method)
          at(VM::Sources.locate(bytecode), bytecode.location, scope_of(method), refined(method))
            .merge(frozen_literals: bytecode.frozen_literals?)
        end

        def of_block(block, world)
          bytecode = VM::Bytecode.of(block)
          raise VM::Sources::Unreadable, "is not a block written in Ruby" unless bytecode&.kind == :block

          captured = block.binding.local_variables
          probe = VM::Hooks.quietly { block.binding.eval(PROBE) }
          at(VM::Sources.locate(bytecode, captured), bytecode.location, scope_of(probe), refined(probe))
            .merge(closure: world.id(block), outer_locals: unseen_locals(bytecode, captured),
                   frozen_literals: bytecode.frozen_literals?)
        end

        def at(source, location, scope, refined = [])
          extent = %i[line column end_line end_column].zip(location).to_h
          { source:, extent:, scope: scope&.id, refined:, closure: nil, outer_locals: [] }
        end

        private

        def scope_of(method) = Native.method_nesting(method)&.then { |nesting| VM::Scope.new(nesting) }

        def refined(method)
          refinements = Native.method_refinement_paths(method).to_a.grep(Refinement)
          refinements.flat_map { |refinement| VM::Reflect.ancestors(refinement) }
                     .flat_map { |mod| VM::Reflect.own_names(mod) }.uniq.sort
        end

        # A binding also lists the variables that are assigned after the block, whose names are calls inside it.
        def unseen_locals(bytecode, captured)
          VM::Sources.evaluated?(bytecode) ? captured.reject { |name| bytecode.bare_call?(name) } : []
        end
      end
    end
  end
end
