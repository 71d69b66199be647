# frozen_string_literal: true

module RTR
  module Suggest
    # The conditions on the arguments that every call of the tests' has met.
    class Preconditions
      Condition = Struct.new(:text, :test) do
        def met_by?(measures)
          test.call(measures)
        rescue StandardError
          false
        end
      end
      MOST = 3
      private_constant :MOST

      # `samples` are the Observer's measures, and `rows` a Table's.
      def initialize(draft, code, samples, rows)
        @rows = rows
        @code = code
        numbers, sizes = [draft.binders, draft.binders.map { "#{_1}.size" }].map do |texts|
          texts.select { |text| rows.any? && rows.all? { |row| Integer === row.before[text] || Float === row.before[text] } }
        end
        sizes.reject! { |size| numbers.include?(size.delete_suffix(".size")) }
        @all = (signs(numbers) + filled(sizes) + limits(numbers, code) + orders(numbers, sizes))
               .select { |condition| samples.all? { condition.met_by?(_1) } && rows.any? { !condition.met_by?(_1.before) } }
        @sampled = samples.any?
      end

      # The fewest that rule out every crash, and as few other runs as can be. Nil if none do.
      def needed
        crashes, others = @rows.partition { |row| row.ending == :crashed }
        return [] if crashes.empty?

        (1..MOST).lazy.filter_map do |count|
          enough = @all.first(16).combination(count).select { |some| Preconditions.rows(crashes, some).empty? }
          enough.max_by { |some| Preconditions.rows(others, some).size }
        end.first
      end

      # Those that a maintainer would take for granted, if the tests have shown them.
      def natural
        candidates = @sampled ? @all.select { |condition| condition.text.match?(/ >= 0\z| <= /) } : []
        candidates.each_with_object([]) { |each, kept| kept << each if kept.size <= MOST && keeps_branches?(kept + [each]) }
      end

      def self.rows(rows, conditions) = rows.select { |row| conditions.all? { _1.met_by?(row.before) } }

      private

      # The code shows by its own tests that it expects both sides of each.
      def keeps_branches?(conditions)
        sides = ->(rows) { @code.conditions.map { |text| rows.map { |row| row.before[text] ? 1 : 0 }.uniq.size } }
        sides[Preconditions.rows(@rows, conditions)] == sides[@rows]
      end

      def signs(numbers)
        numbers.flat_map do |name|
          [Condition.new("#{name} >= 0", -> { _1[name] >= 0 }), Condition.new("#{name} > 0", -> { _1[name].positive? })]
        end
      end

      def filled(sizes) = sizes.map { |size| Condition.new("!#{size.delete_suffix(".size")}.empty?", -> { _1[size] >= 1 }) }

      def limits(numbers, code)
        numbers.product(code.literals.grep(/\A\d[\d_]*\z/).select { _1.to_i > 1 }).map do |name, limit|
          Condition.new("#{name} <= #{limit}", -> { _1[name] <= limit.to_i })
        end
      end

      def orders(numbers, sizes)
        (numbers.permutation(2).to_a + sizes.product(numbers)).map do |low, high|
          Condition.new("#{low} <= #{high}", -> { _1[low] <= _1[high] })
        end + numbers.product(sizes).map { |index, size| Condition.new("#{index} < #{size}", -> { _1[index] < _1[size] }) }
      end
    end
  end
end
