# frozen_string_literal: true

module RTR
  module Suggest
    # The conditions on a method's result and changes that every run has met, the most telling first.
    #
    # They are likely invariants, after Ernst and others' Daikon.
    class Postconditions
      # Ruby, and its value in each run.
      Term = Struct.new(:text, :cells) do
        def at(indices) = Term.new(text, cells.values_at(*indices))

        def all?(kind) = cells.all?(kind)

        def operand = text.match?(/\A[^ ]*\z|\A(old)?[(\["][^()]*[)\]"](\.\w+\??)*\z/) ? text : "(#{text})"

        def constant? = cells.all? { |cell| cell.eql?(cells.first) }

        def map(text, &) = Term.new(text, cells.map(&))
      end
      NUMBER = ->(value) { Integer === value || (Float === value && value.finite?) }
      TRUTH = ->(value) { true.equal?(value) || false.equal?(value) }
      SIZED = ->(value) { String === value || Array === value || Hash === value }
      PLAIN = ->(value) { NUMBER[value] || TRUTH[value] || SIZED[value] || Symbol === value || nil.equal?(value) }
      FEWEST_RUNS = 3
      MOST_CASES = 4
      private_constant :NUMBER, :TRUTH, :SIZED, :PLAIN, :FEWEST_RUNS, :MOST_CASES

      # `rows` are those of a Table that returned.
      def initialize(draft, code, rows)
        @draft = draft
        @code = code
        @rows = rows
        @given = rows.empty? ? [] : rows.first.before.keys.filter_map { |text| given(text) }.sort_by { _1.text.size }
      end

      def texts
        return [] if @rows.empty?

        all = @rows.each_index.to_a
        outcomes.map { |outcome| exact(outcome, all).then { _1 ? [_1] : by_cases(outcome, all) + loose(outcome, all) } }
                .then { |lists| lists.filter_map(&:first) + lists.flat_map { _1.drop(1) } }.uniq
      end

      private

      def given(text)
        before = @rows.map { |row| row.before[text] }
        return if before.any? { |value| Table::UNKNOWN.equal?(value) }

        is_steady = before.zip(@rows).all? { |value, row| same?(value, row.after[text]) }
        Term.new(is_steady ? text : "old(#{text})", before)
      end

      def same?(one, other) = one.equal?(other) || (PLAIN[one] && one.eql?(other))

      # The result, and each field that is changed. Of a collection that is changed, its size says enough.
      def outcomes
        changed = @code.fields.filter_map do |field|
          after = Term.new(field, @rows.map { |row| row.after[field] })
          next if @given.any? { |term| term.text == field } || after.cells.any? { Table::UNKNOWN.equal?(_1) }

          after.all?(Array) && !@draft.initializer? ? after.map("#{field}.size", &:size) : after
        end
        result = Term.new(@draft.result_binder, @rows.map(&:result))
        changed + (@draft.initializer? ? [] : [result])
      end

      def exact(outcome, indices)
        (@exact ||= {}).fetch(key = [outcome.text, indices]) { @exact[key] = equation_for(outcome, indices) }
      end

      def equation_for(outcome, indices)
        wanted = outcome.at(indices)
        return "#{outcome.text}.nil?" if wanted.all?(NilClass) && indices.size < @rows.size

        equal = (terms(indices) + formulas(wanted, indices)).select { |term| equal?(wanted, term) }
                                                            .then { |all| all.find { _1.text == @code.body } || all.first }
        return if equal.nil? || wanted.all?(NilClass)

        PLAIN[wanted.cells.first] ? equation(outcome, equal) : "#{outcome.text}.equal?(#{equal.text})"
      end

      def equation(outcome, term)
        return term.text == "true" ? outcome.text : "!#{outcome.text}" if %w[true false].include?(term.text)

        "#{outcome.text} == #{term.text.match?(/[<>=&|]| \? /) ? term.operand : term.text}"
      end

      def equal?(one, other) = one.cells.zip(other.cells).all? { |pair| same?(*pair) }

      def terms(indices)
        (@given + [true, false, 0].map { |value| Term.new(value.inspect, [value] * @rows.size) }).map { _1.at(indices) }
      end

      def formulas(wanted, indices)
        return [] unless wanted.all?(Integer) && indices.size >= FEWEST_RUNS && !wanted.constant?

        numbers = @given.select { |term| term.all?(Integer) && !term.text.include?(" ") }.first(10).map { _1.at(indices) }
        numbers += [Term.new("1", [1] * indices.size)]
        numbers.product(numbers, %i[+ - *]).map do |left, right, operator|
          Term.new("#{left.text} #{operator} #{right.text}", left.cells.zip(right.cells).map { _1.inject(operator) })
        end
      end

      # What can be said on each side of the code's own tests: all of it at once, if that can be done.
      def by_cases(outcome, indices)
        whole = decided(outcome, indices, MOST_CASES - 1)
        partial = splits(indices).filter_map do |test, *sides|
          cases(test, *sides.map { exact(outcome, _1) || (loose(outcome, _1) - loose(outcome, indices)).first })
        end
        whole ? [whole] : partial
      end

      def decided(outcome, indices, depth)
        exact(outcome, indices) || (depth.positive? && splits(indices).lazy.filter_map do |test, *sides|
          if_so = exact(outcome, sides.first) or next
          decided(outcome, sides.last, depth - 1)&.then { |if_not| cases(test, if_so, if_not) }
        end.first) || nil
      end

      def splits(indices)
        tests = @code.conditions.filter_map { |text| @given.find { [text, "old(#{text})"].include?(_1.text) } }
        tests.map { |test| [test, *indices.partition { test.cells[_1] }] }.reject { |_, *sides| sides.any?(&:empty?) }
      end

      def cases(test, if_so, if_not)
        return "#{test.text} ? #{if_so} : #{if_not}" if if_so && if_not
        return "!#{test.operand} || #{if_so}" if if_so

        "#{test.text} || #{if_not}" if if_not
      end

      def loose(outcome, indices)
        seen = outcome.at(indices)
        return [] if indices.size < FEWEST_RUNS
        return bounds(seen, indices) if seen.all?(NUMBER)
        return sized(seen, indices) if seen.all?(SIZED)
        return choices(seen) if seen.all?(Symbol)

        present = indices.reject { |index| nil.equal?(outcome.cells[index]) }
        present == indices ? [] : emptiness(seen, indices) + loose(outcome, present).map { "#{outcome.text}.nil? || #{_1}" }
      end

      def emptiness(seen, indices)
        absent = seen.map("#{seen.text}.nil?") { |value| nil.equal?(value) }
        terms(indices).select { |term| equal?(absent, term) && !term.constant? }.first(1).map { equation(absent, _1) }
      end

      def sized(seen, indices)
        size = seen.map("#{seen.text}.size", &:size)
        exact = (terms(indices) + formulas(size, indices)).find { |term| equal?(size, term) }
        limits = exact ? [equation(size, exact)] : bounds(size, indices) - ["#{size.text} >= 0"]
        facts = (seen.all?(String) ? choices(seen) + affixes(seen, indices) : []) + limits
        facts.empty? && size.cells.all?(&:positive?) ? ["!#{seen.text}.empty?"] : facts
      end

      def choices(seen)
        known = @given.select { |term| @code.literals.include?(term.text) }
        used = seen.cells.uniq.map { |value| known.find { |term| same?(term.cells.first, value) } }
        used.all? && used.size.between?(2, 6) ? ["[#{used.map(&:text).sort.join(", ")}].include?(#{seen.text})"] : []
      end

      def affixes(seen, indices)
        parts = terms(indices).select { |term| term.all?(String) && !term.cells.all?(&:empty?) }.uniq(&:cells)
        parts.filter_map do |part|
          test = %i[start_with? end_with? include?].find { |name| seen.cells.zip(part.cells).all? { _1.send(name, _2) } }
          "#{seen.text}.#{test}(#{part.text})" if test
        rescue EncodingError
          nil
        end
      end

      # A bound that some run has reached is no accident. Zero is worth saying either way.
      def bounds(seen, indices)
        limits = terms(indices).select { |term| term.all?(NUMBER) }
        %i[>= <=].flat_map do |operator|
          held = limits.select { |term| seen.cells.zip(term.cells).all? { _1.send(operator, _2) } }
          tight = held.select { |term| seen.cells.zip(term.cells).any? { _1 == _2 } || (term.text == "0" && operator == :>=) }
          tight.uniq(&:cells).first(2).map { |term| "#{seen.text} #{operator} #{term.text}" }
        end
      end
    end
  end
end
