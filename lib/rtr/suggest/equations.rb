# frozen_string_literal: true

module RTR
  module Suggest
    # Finds what an outcome has been equal to, in some of the runs.
    class Equations
      # A formula that fits fewer runs than this may do so by chance.
      FEWEST_RUNS = 3
      MOST_OPERANDS = 10
      private_constant :MOST_OPERANDS

      # `given` are the Terms that are known on entry, the shortest first. One that is the method's `body` is preferred.
      def initialize(given, count, body)
        @terms = given + [true, false, 0].map { |value| Term.new(value.inspect, [value] * count) }
        @count = count
        @body = body
        @known = {}
      end

      def terms(indices) = @terms.map { |term| term.at(indices) }

      # A condition that says what the outcome is, or nil.
      def for(outcome, indices)
        @known.fetch(key = [outcome.text, indices]) { @known[key] = find(outcome.at(indices), indices) }
      end

      # The same, of an outcome's values in those runs alone.
      def find(seen, indices)
        return ("#{seen.text}.nil?" if indices.size < @count) if seen.all?(NilClass)

        equal = (terms(indices) + formulas(seen, indices)).select { |term| term.like?(seen) }
        (equal.find { |term| term.text == @body } || equal.first)&.then { |term| equation(seen, term) }
      end

      private

      def equation(seen, term)
        return "#{seen.text}.equal?(#{term.text})" unless seen.all?(Term::PLAIN)
        return "#{"!" if term.text == "false"}#{seen.text}" if %w[true false].include?(term.text)

        "#{seen.text} == #{term.text.match?(/[<>=&|]| \? /) ? term.operand : term.text}"
      end

      def formulas(seen, indices)
        return [] unless seen.all?(Integer) && indices.size >= FEWEST_RUNS && !seen.constant?

        numbers = operands(indices)
        numbers.product(numbers, %i[+ - *]).map do |left, right, operator|
          Term.new("#{left.text} #{operator} #{right.text}", left.answers(operator, right))
        end
      end

      def operands(indices)
        simple = terms(indices).select { |term| term.all?(Integer) && !term.text.include?(" ") }
        simple.first(MOST_OPERANDS) << Term.new("1", [1] * indices.size)
      end
    end
  end
end
