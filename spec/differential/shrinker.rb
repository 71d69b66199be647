# frozen_string_literal: true

module Differential
  # Makes a program and its claim smaller, for as long as the block says that they still show a fault.
  class Shrinker
    SIMPLEST = { "int" => %w[0 1], "float" => %w[0.5], "bool" => %w[true false], "maybe" => %w[nil], "symbol" => %w[:a],
                 "string" => ['(+"")'], "ints" => %w[[] @items], "table" => %w[({})], "box" => %w[self],
                 "boxes" => %w[[]], "text" => %w[@name] }.freeze

    # `parts` has the kind of each piece of code that was written.
    def initialize(parts) = @parts = parts.select { |code, _| code.size > 6 }.sort_by { |code, _| -code.size }

    def program(program, &)
      settle(program, method(:smaller_programs), &)
    end

    def claim(claim, keep_pins:, &test)
      claim = settle(claim, ->(it) { fewer(it.denied || []).select(&:any?).map { |denied| it.with(denied:) } }, &test)
      return claim if keep_pins

      # An input that is frozen keeps the premises only while the precondition says so.
      frozen = claim.pins.grep(/frozen/)
      settle(claim, ->(it) { fewer(it.pins).select { (frozen - _1).empty? }.map { |pins| it.with(pins:) } }, &test)
    end

    private

    # Goes on from the place of each success, and round again until nothing helps.
    def settle(current, smaller, &test)
      start = 0
      loop do
        candidates = smaller.call(current)
        start = candidates.each_index.to_a.rotate(start).find { |at| test.call(candidates[at]) }
        return current unless start

        current = candidates[start]
      end
    end

    # The list without each half, and without each item.
    def fewer(list)
      halves = list.size > 3 ? list.each_slice((list.size / 2.0).ceil).to_a : []
      halves + list.each_index.map { |at| list[0...at] + list[at + 1..] }
    end

    def smaller_programs(program)
      routines = program.routines.reverse.flat_map do |routine|
        smaller_routines(routine, program).map { |other| program.replacing(routine, other) }
      end
      routines + fewer(program.clauses).map { |clauses| program.with(clauses:) }
    end

    def smaller_routines(routine, program)
      variants = (fewer(routine.lines).select(&:any?) + rewritten(routine.lines)).map { |lines| routine.with(lines:) }
      [*([nil] if removable?(routine, program)), *variants]
    end

    def rewritten(lines)
      lines.each_with_index.flat_map { |line, at| simpler(line).map { |other| lines.dup.tap { _1[at] = other } } }
    end

    def removable?(routine, program)
      callers = (program.routines - [routine]).flat_map(&:lines).grep(/\b#{routine.name}\(/)
      routine.role == :override || (callers.empty? && !%i[subject block].include?(routine.role))
    end

    def simpler(line)
      inside = @parts.select { |code, _| line.include?(code) }
      shorter = inside.flat_map do |code, kind|
        nested = inside.filter_map { |other, its| other if SIMPLEST[its] == SIMPLEST[kind] && code.include?(other) }
        (SIMPLEST.fetch(kind, %w[nil]) + nested).map { |other| line.sub(code) { other } }
      end
      (shorter + shorter_lists(line)).select { |other| other.size < line.size }
    end

    # The subject's last line lists its variables.
    def shorter_lists(line)
      line.start_with?("[") ? line.scan(/, \w+(?=[,\]])/).map { |item| line.sub(/.*\K#{item}/, "") } : []
    end
  end
end
