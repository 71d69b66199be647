# frozen_string_literal: true

module RTR
  class Guard
    # The `var_type`s and invariants of a guard's receiver, as Ruby tests.
    class StateTests
      def initialize(terms, shape, aliases)
        @terms = terms
        @shape = shape
        @aliases = aliases
        @state = Check::State.of(terms.owner)
      end

      # Nil if some cannot be written out, or if a subclass or an includer may have more.
      def all
        return if Check::State.extended_below?(@terms.owner)

        tests = @state.var_types.map { |field, annotation| test(annotation) { |type, to| type.inline(field, to) } }
        invariants = @terms.initializer? || @terms.public? ? @state.invariants : []
        tests += invariants.map { |annotation| test(annotation) { |it, to| to.refinement(it, :self, nil) } }
        tests if tests.all?
      end

      private

      # The guard has the signature's scope, so a test from elsewhere may name only Ruby's own classes.
      def test(annotation)
        conditions = Check::Conditions.new(@shape.parameters.map(&:name), @aliases)
        text = yield annotation.compile(@terms.label), conditions
        text if !conditions.may_raise? || VM::Reflect.same?(annotation.owner, @terms.contracts.first.annotation.owner)
      end
    end
  end
end
