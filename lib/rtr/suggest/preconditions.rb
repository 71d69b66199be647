# frozen_string_literal: true

module RTR
  module Suggest
    # The conditions on the arguments that every call of the tests' has met.
    class Preconditions
      # Each side is a number, or the Ruby for a measure of an argument.
      Condition = Struct.new(:left, :operator, :right) do
        def met_by?(measures)
          sides = [left, right].map { |side| String === side ? measures[side] : side }
          sides.all?(Term::NUMBER) && sides.inject(operator)
        end

        def text = left.end_with?(".size") && operator == :> ? "!#{left.delete_suffix(".size")}.empty?" : to_a.join(" ")
      end
      MOST_NEEDED = 3
      MOST_NATURAL = 4
      private_constant :MOST_NEEDED, :MOST_NATURAL

      def self.rows(rows, conditions) = rows.select { |row| conditions.all? { _1.met_by?(row.before) } }

      # `samples` are the Observer's measures, and `rows` a Table's.
      def initialize(draft, code, samples, rows)
        @rows = rows
        @code = code
        @sampled = samples.any?
        @all = candidates(draft.binders).select do |condition|
          samples.all? { |sample| condition.met_by?(sample) } && rows.any? { |row| !condition.met_by?(row.before) }
        end
      end

      # The fewest that rule out every crash, and as few other runs as can be. There are none if none do.
      def needed
        crashes, others = @rows.partition { |row| row.ending == :crashed }
        (0..MOST_NEEDED).lazy.filter_map do |count|
          enough = @all.first(16).combination(count).select { |some| Preconditions.rows(crashes, some).empty? }
          enough.max_by { |some| Preconditions.rows(others, some).size }
        end.first || []
      end

      # Those that a maintainer would take for granted, if the tests have shown them.
      def natural
        @all.select { @sampled && %i[>= <=].include?(_1.operator) }.each_with_object([]) do |condition, kept|
          keeps_branches = sides(Preconditions.rows(@rows, [*kept, condition])) == sides(@rows)
          kept << condition if keeps_branches && kept.size < MOST_NATURAL
        end
      end

      private

      # The code shows by its own tests that it expects both sides of each.
      def sides(rows) = @code.conditions.map { |text| rows.map { |row| row.before[text] ? 1 : 0 }.uniq.size }

      def candidates(binders)
        numbers = measured(binders)
        sizes = measured((binders - numbers).map { |name| "#{name}.size" })
        limits = @code.literals.grep(/\A\d[\d_]*\z/).map(&:to_i) - [0, 1]
        [numbers.product(%i[>= >], [0]), sizes.product([:>], [0]), numbers.product([:<=], limits + numbers),
         sizes.product([:<=], numbers), numbers.product([:<], sizes)].flatten(1).map { |parts| Condition.new(*parts) }
      end

      def measured(texts) = texts.select { |text| @rows.all? { |row| Term::NUMBER[row.before[text]] } }
    end
  end
end
