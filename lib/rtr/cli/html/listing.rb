# frozen_string_literal: true

require_relative "../span"

module RTR
  module CLI
    class HTMLReport
      # One file, cut into its methods and what lies between them.
      class Listing
        # There are no `kinds` between methods.
        Part = Struct.new(:lines, :kinds, :results, :name)
        KIND_OF = { proved: "proved", refuted: "refuted", bounded: "undecided", unknown: "undecided" }.freeze
        private_constant :Part

        attr_reader :file, :lines

        # `annotated` has the line of each method with a contract, verified or not.
        def initialize(file, results, annotated)
          @file = file
          @text = StoredFile.source(file)
          @lines = decoded.lines(chomp: true)
          @results = results
          @annotated = annotated
          @spans = results.reject(&:proved?).each_with_object({}.compare_by_identity) do |result, spans|
            spans[result] = Span.of(result) { |other| other == result.file }
          end
        end

        def kinds = @kinds ||= parts.flat_map(&:kinds)

        def fault_on(line) = @spans.each_value.find { |span| span.line == line }

        # The line that a result is shown under.
        def line_of(result, part) = @spans[result]&.line&.then { _1 if part.lines.cover?(_1) } || part.lines.end

        def parts
          @parts ||= begin
            done = 0
            found = extents.flat_map do |extent, name|
              top = top_of(extent.begin, done)
              [Part.new((done + 1)...top, [], []), part(top..(done = extent.end), name)]
            end
            [*found, Part.new((done + 1)..lines.size, [], [])].reject { |each| each.lines.none? }
          end
        end

        private

        def decoded
          encoding = @text.lines.first(2).grep(/\A#/).join[/coding\s*[:=]\s*([\w.-]+)/, 1] || "UTF-8"
          @text.encode(Encoding::UTF_8, encoding, invalid: :replace, undef: :replace).scrub
        rescue EncodingError
          Standard.utf8(@text)
        end

        # The lines of each `def`, and of each result that is elsewhere. Those that overlap become one.
        def extents
          sorted = overlapping.sort_by { |extent, _| [extent.begin, -extent.end] }
          sorted.each_with_object([]) do |(extent, name), merged|
            last = merged.last
            next merged << [extent, name] unless last&.first&.cover?(extent.begin)

            last[0] = last.first.begin..[last.first.end, extent.end].max
          end
        end

        def overlapping
          Comments::Outline.new(@text).definitions.map { |body| [body.lines, body.name] } +
            @results.map { |result| [[result.line, 1].max.then { _1.._1 }] }
        end

        def top_of(line, floor)
          line -= 1 while line > floor + 1 && Comments::Outline::PREAMBLE.match?(lines[line - 2])
          line
        end

        def part(range, name)
          results = @results.select { |result| range.cover?([result.line, 1].max) }
          kinds = results.map { |result| KIND_OF.fetch(result.verdict) }
          kinds = [@annotated.any?(range) ? "unverified" : "unannotated"] if kinds.empty?
          Part.new(range, kinds, results, [*name, *results.map(&:subject)].join(" "))
        end
      end
    end
  end
end
