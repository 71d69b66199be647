# frozen_string_literal: true

require_relative "excerpt"
require_relative "palette"

module RTR
  module CLI
    # Prints each result as it comes: a line for a proof, and a paragraph for anything else.
    class TextReport
      VERDICTS = %i[proved refuted bounded unknown].freeze
      # The width of the column that holds verdicts, line numbers and captions.
      MARGIN = 9

      def initialize(out, paths, standard)
        @standard = standard
        @out = out
        @paths = paths
        @palette = Palette.new(out)
        @last = nil
      end

      def add(result)
        shape = result.proved? && !result.dump ? :line : :paragraph
        @out.puts if @last && [@last, shape].include?(:paragraph)
        @last = shape
        @out.puts heading(result), *source(result), *counterexample(result.counterexample), *notes(result)
        @out.puts "", result.dump if result.dump
      end

      def finish(results)
        premises(results).then { |lines| @out.puts "", *lines unless lines.empty? }
        counts = results.map(&:verdict).tally
        parts = VERDICTS.filter_map { |verdict| paint(verdict, "#{counts[verdict]} #{verdict}") if counts[verdict] }
        parts << "nothing" if parts.empty?
        @out.puts "", "#{parts.join(", ")} in #{duration(results.sum(&:ms))}#{reuse(results)}"
        Result.checks_summary(results)&.then { |line| @out.puts paint(:faint, line) }
      end

      private

      # Most proofs share a few premises, so each is listed once, at the end.
      def premises(results)
        counts = results.flat_map { |result| result.premises.to_a }.tally.sort_by { |text, count| [-count, text] }
        texts = counts.map { |text, count| "#{text} #{paint(:faint, "(#{count} result#{"s" if count > 1})")}" }
        captioned("assuming", texts)
      end

      def reuse(results) = results.count(&:cached).then { |count| " (#{count} from the cache)" if count.positive? }

      def caption(result) = result.verdict.to_s

      def heading(result)
        title = "#{paint(result.verdict, caption(result).rjust(MARGIN))} #{paint(:bold, result.subject)}"
        result.reason ? "#{title}: #{hanging(result.reason)}" : "#{title} #{paint(:faint, "(#{duration(result.ms)})")}"
      end

      # The first mark is the code at fault, and the others are the conditions that it broke.
      def source(result)
        return [] if result.proved?
        return [location(result.file, result.line)] if result.marks.empty?

        file = nil
        result.marks.each_with_index.flat_map do |mark, index|
          place = mark.fetch(:place)
          header = location(*place.values_at(:file, :line)) unless file == place[:file]
          file = place[:file]
          [*header, *snippet(mark, *(index.zero? ? [result.verdict, "^"] : [:note, "-"]))]
        end
      end

      def location(file, line) = "#{paint(:note, "-->".rjust(MARGIN + 2))} #{@paths.show(file)}:#{line}"

      def snippet(mark, style, character)
        excerpt = Excerpt.new(mark.fetch(:place))
        pointer = paint(style, "#{excerpt.underline(character)} #{mark[:label]}".rstrip)
        ["#{gutter(mark.dig(:place, :line))} #{excerpt.before}#{paint(:bold, excerpt.marked)}#{excerpt.after}",
         "#{gutter(nil)} #{excerpt.indent}#{pointer}"]
      end

      def gutter(number) = paint(:note, "#{number.to_s.rjust(MARGIN)} |")

      def counterexample(example)
        return [] unless example

        inputs = example.inputs.map { |name, value| "#{name} = #{value}" }
        status = example.confirmed ? "confirmed by running it" : "not confirmed by a real run"
        [*captioned("input", inputs), *captioned("reproduce", ["#{example.ruby}  #{paint(:faint, "# #{status}")}"])]
      end

      def notes(result)
        [*captioned("assuming", result.assumptions - result.premises.to_a), *captioned("runs", [*result.runs_summary]),
         *captioned("code", [*result.code]), *captioned("help", [*result.help]),
         *captioned("note", [*result.bug, *@standard.note(result)])]
      end

      def captioned(caption, texts)
        texts.each_with_index.map do |text, index|
          "#{paint(:faint, (index.zero? ? caption : "").rjust(MARGIN))} #{hanging(text)}"
        end
      end

      def hanging(text) = text.gsub("\n", "\n#{" " * (MARGIN + 1)}")

      def duration(milliseconds)
        milliseconds < 1000 ? format("%.1f ms", milliseconds) : format("%.2f s", milliseconds / 1000.0)
      end

      def paint(style, text) = @palette.paint(style, text)
    end
  end
end
