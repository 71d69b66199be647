# frozen_string_literal: true

module RTR
  module Bugs
    # The arguments of the call at which a run crashed. No trace tells of those, so they are read from its variables.
    module Operands
      READS = %i[LVAR DVAR IVAR VCALL].freeze
      CONSTANTS = %i[LIT STR SYM INTEGER FLOAT NIL TRUE FALSE CONST COLON2 COLON3 HASH].freeze
      private_constant :READS, :CONSTANTS

      class << self
        # Those that are not constants. There are none if the call computes any. The block makes the run again.
        def at(frame, &)
          arguments = VM::SyntaxTree.arguments_at(frame).reject { |node| CONSTANTS.include?(node.type) }
          return [] unless arguments.all? { |node| READS.include?(node.type) }

          scope = scope_at(frame, &)
          arguments.flat_map { |node| Search::Runner.attempt { [scope.eval(node.children.first.name)] } || [] }
        end

        private

        def scope_at(frame, &)
          scope = nil
          TracePoint.new(:raise) do |event|
            scope = event.binding if event.path == frame.path && event.lineno == frame.lineno
          end.enable(&)
          scope
        end
      end
    end
  end
end
