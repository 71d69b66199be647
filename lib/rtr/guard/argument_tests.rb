# frozen_string_literal: true

module RTR
  class Guard
    # The arguments of one branch of an inline guard, as Ruby tests.
    class ArgumentTests
      # `variables` has, for each parameter of the signature, the one that holds its argument, or nil if it is omitted.
      def initialize(terms, variables, conditions)
        @terms = terms
        @conditions = conditions
        @pairs = terms.signature(terms.contracts.first).parameters.zip(variables)
      end

      # Nil if some cannot be written out.
      def for_anyone
        tests = map_given { |type, variable| type.inline(variable, @conditions) }
        tests - ["true"] if tests.all? && @terms.pres.empty?
      end

      # One that is `trusted` is spared the costly tests.
      def for_proved_callers(trusted)
        tests = trusted ? map_given { |type, variable| type.outline(variable, @conditions) } - ["true"] : for_anyone
        tests && [*tests, @conditions.proved_caller(@terms.name)]
      end

      private

      def map_given
        @pairs.flat_map do |parameter, variable|
          tests = variable ? [yield(parameter.type, variable)] : []
          parameter.binders.each { |binder| @conditions.binders[binder] = variable }
          tests
        end
      end
    end
  end
end
