# frozen_string_literal: true

require_relative "../cli/emitted_specs"
require_relative "../cli/span"
require_relative "../cli/standard"

module RTR
  module Live
    # Results and load failures as plain data, with all that an editor needs to show them. Lines count from 1.
    class Findings
      PLACE = /\A(.+?):(\d+):\s*/
      private_constant :PLACE

      def initialize(paths, standard = nil, program = nil)
        @paths = paths
        @standard = standard
        @program = program
      end

      # It has no verdict yet.
      def pending(subject) = place(subject.label, *subject.location)

      def of(result)
        place(result.subject, result.file, result.line).merge(
          verdict: result.verdict, code: result.code, help: text(result.help), message: @standard.describe(result),
          assumptions: result.assumptions.map { text(_1) }, fails: @standard.fails?(result),
          accepted: @standard.excused?(result), **(result.proved? ? {} : fault(result))
        )
      end

      # The message may begin with a place. If that is not in the project, it goes to the top of `origin`.
      def problem(message, origin = nil)
        message = text(@paths.show(message))
        match = PLACE.match(message)
        file = match && @paths.expand(match[1])
        return { **span(CLI::Span.line(file, match[2].to_i)), message: match.post_match, text: message } if own?(file)

        { **(own?(origin) ? span(CLI::Span.line(origin, 1)) : {}), message:, text: message }
      end

      private

      def own?(file) = file && File.file?(file) && Comments.project?(file)

      def text(string) = string && CLI::Standard.utf8(string)

      def place(subject, file, line) = { subject: text(subject), file: text(@paths.expand(file)), line: }

      def fault(result)
        marks = result.marks.select { |mark| File.file?(mark.dig(:place, :file)) }
        { at: span(CLI::Span.of(result) { |file| file == result.file }), test: test(result),
          related: marks.map { |mark| span(CLI::Span.at(mark[:place])).merge(message: text(mark[:label].to_s)) } }
      end

      def span(span) = { file: text(@paths.expand(span.file)), line: span.line, columns: span.columns }

      def test(result)
        directory = %w[spec test].find { |name| File.directory?(@paths.expand(name)) } || "spec"
        CLI::EmittedSpecs.new(directory, @paths, @program).texts([result]).first
      end
    end
  end
end
