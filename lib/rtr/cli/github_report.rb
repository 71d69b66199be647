# frozen_string_literal: true

module RTR
  module CLI
    # Prints a GitHub Actions workflow command for each result that is not a proof.
    class GitHubReport
      DATA = /[%\r\n]/
      PROPERTY = /[%\r\n:,]/

      def initialize(out, paths, standard)
        @out = out
        @paths = paths
        @standard = standard
      end

      def add(result)
        return if result.proved?

        title = "#{result.subject} is #{result.verdict}"
        properties = { file: @paths.show(result.file), line: result.line, title: }
        listed = properties.map { |name, value| "#{name}=#{escape(value.to_s, PROPERTY)}" }.join(",")
        @out.puts "::#{level(result)} #{listed}::#{escape(@standard.describe(result), DATA)}"
      end

      def finish(results)
        @out.puts results.map(&:verdict).tally.map { |verdict, count| "#{count} #{verdict}" }.join(", ")
      end

      private

      def level(result)
        return "error" if @standard.fails?(result)

        @standard.excused?(result) ? "notice" : "warning"
      end

      def escape(text, special) = Standard.utf8(text).gsub(special) { |character| format("%%%02X", character.ord) }
    end
  end
end
