# frozen_string_literal: true

module RTR
  module Suggest
    # The conditions on a method's result and changes that every run has met, the most telling first.
    #
    # They are likely invariants, after Ernst and others' Daikon.
    class Postconditions
      MOST_CASES = 4
      private_constant :MOST_CASES

      # `all` are a Table's rows.
      def initialize(draft, code, all)
        rows, @others = all.partition { |row| row.ending == :returned }
        @draft = draft
        @code = code
        @rows = rows
        @given = rows.first(1).flat_map { _1.before.keys }.filter_map { |text| given(text) }.sort_by { _1.text.size }
        @equations = Equations.new(@given, rows.size, code.body)
        @estimates = Estimates.new(@equations, code.literals)
      end

      # Each outcome has its best one said before any has a second.
      def texts
        lists = @rows.empty? ? [] : outcomes.map { |outcome| about(outcome, @rows.each_index.to_a) }
        (lists.filter_map(&:first) + guards + lists.flat_map { |list| list.drop(1) }).uniq
      end

      private

      # A test that all these runs pass, and some that raised do not, is one that the method insists on.
      def guards
        tests.filter_map do |test|
          truths = test.cells.map { |cell| cell ? true : false }.uniq
          text = test.text.sub(/\Aold\((.*)\)\z/, '\1')
          next unless truths.size == 1 && @others.any? { |row| !row.before[text] == truths.first }

          truths.first ? test.text : "!#{test.operand}"
        end
      end

      def tests = @code.conditions.filter_map { |text| @given.find { [text, "old(#{text})"].include?(_1.text) } }

      def column(text, side)
        cells = @rows.map { |row| row[side].fetch(text, Table::UNKNOWN) }
        Term.new(text, cells) if cells.none? { |cell| Table::UNKNOWN.equal?(cell) }
      end

      def given(text)
        before = column(text, :before) or return
        column(text, :after)&.like?(before) ? before : Term.new("old(#{text})", before.cells)
      end

      # Each field that is changed, and the result. Of a list that is changed, its size says enough.
      def outcomes
        changed = (@code.fields - @given.map(&:text)).filter_map { |field| column(field, :after) }
        return changed if @draft.initializer?

        changed.map { |field| field.all?(Array) ? field.map("#{field.text}.size", &:size) : field } <<
          Term.new(@draft.result_binder, @rows.map(&:result))
      end

      def about(outcome, indices)
        exact = @equations.for(outcome, indices)
        exact ? [exact] : by_cases(outcome, indices) + @estimates.for(outcome, indices)
      end

      # What can be said on each side of the code's own tests: all of it at once, if that can be done.
      def by_cases(outcome, indices)
        decided(outcome, indices, MOST_CASES - 1)&.then { |whole| return [whole] }
        general = @estimates.for(outcome, indices)
        splits(indices).filter_map do |test, *sides|
          cases(test, *sides.map { @equations.for(outcome, _1) || (@estimates.for(outcome, _1) - general).first })
        end
      end

      def decided(outcome, indices, depth)
        @equations.for(outcome, indices) || (depth.zero? ? [] : splits(indices)).lazy.filter_map do |test, yes, no|
          if_so = @equations.for(outcome, yes) or next
          decided(outcome, no, depth - 1)&.then { |if_not| cases(test, if_so, if_not) }
        end.first
      end

      def splits(indices)
        tests.map { |test| [test, *indices.partition { test.cells[_1] }] }.reject { |_, *sides| sides.any?(&:empty?) }
      end

      def cases(test, if_so, if_not)
        return "#{test.text} ? #{if_so} : #{if_not}" if if_so && if_not
        return "!#{test.operand} || #{if_so}" if if_so

        "#{test.text} || #{if_not}" if if_not
      end
    end
  end
end
