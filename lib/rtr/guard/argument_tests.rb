# frozen_string_literal: true

module RTR
  class Guard
    # The arguments of one branch of an inline guard, as Ruby tests. The costly ones wait on who the caller is.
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

      # What cannot be written out is left to the Gate, which a proved caller never reaches.
      def trusting_proved_callers
        tests = map_given do |type, variable|
          whole = type.inline(variable, @conditions)
          whole && type.cheap? ? [whole, "true"] : [type.outline(variable, @conditions), whole]
        end
        costly = tests.map(&:last) - ["true"]
        otherwise = " || (#{costly.join(" && ").then { _1.empty? ? "true" : _1 }})" if costly.all? && @terms.pres.empty?
        [*(tests.map(&:first) - ["true"]), "(#{@conditions.proved_caller(@terms.name)}#{otherwise})"]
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
