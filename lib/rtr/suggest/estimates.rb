# frozen_string_literal: true

module RTR
  module Suggest
    # What can be said of an outcome that is equal to nothing at hand: its bounds, its size, its ends or its choices.
    class Estimates
      AFFIXES = %i[start_with? end_with? include?].freeze
      CHOICES = (2..6)
      private_constant :AFFIXES, :CHOICES

      # `literals` are the texts of the method's own.
      def initialize(equations, literals)
        @equations = equations
        @literals = literals
      end

      # Conditions that hold in those runs, the most telling first.
      def for(outcome, indices)
        seen = outcome.at(indices)
        return [] if indices.size < Equations::FEWEST_RUNS
        return bounds(seen, indices) if seen.all?(Term::NUMBER)
        return places(outcome, indices) if tuple?(seen)
        return sized(seen, indices) if seen.all?(Term::SIZED)

        seen.all?(Symbol) ? choices(seen, indices) : optional(outcome, indices)
      end

      private

      def tuple?(seen) = seen.all?(Array) && CHOICES.cover?(seen.cells.first.size) && seen.map("", &:size).constant?

      def places(outcome, indices)
        size = outcome.cells[indices.first].size
        items = Array.new(size) { |at| outcome.map("#{outcome.text}[#{at}]") { |list| list[at] if Array === list } }
        facts = items.filter_map { |item| @equations.for(item, indices) || self.for(item, indices).last }
        facts << "#{outcome.text}.size == #{size}"
      end

      def optional(outcome, indices)
        present = indices.reject { |index| nil.equal?(outcome.cells[index]) }
        return [] if present.empty? || present == indices

        absent = outcome.at(indices).map("#{outcome.text}.nil?") { |value| nil.equal?(value) }
        [*@equations.find(absent, indices), *self.for(outcome, present).map { |text| "#{absent.text} || #{text}" }]
      end

      def sized(seen, indices)
        size = seen.map("#{seen.text}.size", &:size)
        limits = @equations.find(size, indices)&.then { [_1] } || bounds(size, indices)
        facts = (seen.all?(String) ? choices(seen, indices) + affixes(seen, indices) : []) + limits
        facts.empty? && size.cells.all?(&:positive?) ? ["!#{seen.text}.empty?"] : facts
      end

      def choices(seen, indices)
        known = @equations.terms(indices).select { |term| @literals.include?(term.text) }
        used = seen.cells.uniq.map { |value| known.find { |term| Term.same?(term.cells.first, value) }&.text }
        used.all? && CHOICES.cover?(used.size) ? ["[#{used.sort.join(", ")}].include?(#{seen.text})"] : []
      end

      def affixes(seen, indices)
        parts = @equations.terms(indices).select { |term| term.all?(String) && !term.all?("") }.uniq(&:cells)
        parts.filter_map do |part|
          AFFIXES.find { |name| seen.answers(name, part).all? }&.then { |name| "#{seen.text}.#{name}(#{part.text})" }
        rescue EncodingError
          nil
        end
      end

      def bounds(seen, indices)
        limits = @equations.terms(indices).select { |term| term.all?(Term::NUMBER) }.uniq(&:cells)
        %i[>= <= <].flat_map do |operator|
          limits.select { bounds?(seen, operator, _1) }.first(2).map { |term| "#{seen.text} #{operator} #{term.text}" }
        end
      end

      # A bound that some run has reached is no accident. That a number is not negative is worth saying either way.
      def bounds?(seen, operator, term)
        return false if seen.text.end_with?(".size") && [operator, term.text] == [:>=, "0"]

        is_reached = seen.answers(:-, term).include?(operator == :< ? -1 : 0)
        seen.answers(operator, term).all? && (is_reached || [operator, term.text] == [:>=, "0"])
      end
    end
  end
end
