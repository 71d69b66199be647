# frozen_string_literal: true

require_relative "../ignores"

module RTR
  module CLI
    # What a result means for this run, given the baseline, `# rtr:ignore` comments and --strict.
    class Standard
      attr_reader :ignores

      def initialize(baseline, strict:)
        @baseline = baseline
        @strict = strict
        @ignores = Ignores.new
      end

      def fails?(result) = !ignores.of(result) && @baseline.fails?(result, strict: @strict)

      def excused?(result) = !ignores.of(result).nil? || @baseline.excuses?(result)

      def note(result)
        ignores.of(result)&.then { |ignore| return ["this is ignored", *ignore.reason[/.+/]].join(": ") }
        return "this was proved in the baseline" if @baseline.lost_proof?(result)
        return "this is in the baseline" if excused?(result)

        "this is refuted in the baseline, which can now be updated" if @baseline[result.subject] == :refuted
      end

      # The whole of a result, in plain lines.
      def describe(result)
        example = result.counterexample
        ["#{result.subject} is #{result.verdict}#{": #{result.reason}" if result.reason}",
         *example&.inputs&.map { |name, value| "#{name} = #{value}" },
         *("reproduce: #{example.ruby}#{" (not confirmed by a real run)" unless example.confirmed}" if example),
         *result.runs_summary, *result.bug, *("code: #{result.code}" if result.code),
         *("help: #{result.help}" if result.help), *note(result)].map { |line| Standard.utf8(line) }.join("\n")
      end

      def self.utf8(text) = text.dup.force_encoding(Encoding::UTF_8).scrub
    end
  end
end
