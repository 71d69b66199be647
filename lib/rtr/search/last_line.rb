# frozen_string_literal: true

module RTR
  class Search
    # Finds the line from which a method returned. Ruby's own event gives that of its `end`.
    class LastLine
      STEPS = { call: 1, b_call: 1, return: -1, b_return: -1 }.freeze
      private_constant :STEPS

      # The file and line, for the last call that the block makes. There is no line in an endless `def`.
      def self.of(method, &) = new(method).follow(&)

      def initialize(method)
        @code = RubyVM::InstructionSequence.of(method)
        @depth = 0
        @line = nil
      end

      def follow(&)
        return unless @code

        TracePoint.new(:line, *STEPS.keys) { |event| see(event) unless Check.nested? }.enable(target: @code, &)
        [@code.path, @line] if @line
      end

      private

      def see(event)
        return @depth += STEPS[event.event] unless event.event == :line

        @line = event.lineno if @depth == 1 || lines[event.lineno - 1].to_s.match?(/\breturn\b/)
      end

      def lines = @lines ||= StoredFile.source(@code.path).lines
    end
  end
end
