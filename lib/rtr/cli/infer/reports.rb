# frozen_string_literal: true

require_relative "../excerpt"
require_relative "../palette"

module RTR
  module CLI
    class Infer
      # Bugs first, each place once; then each method's specs; then a count.
      class TextReport
        STYLES = { "bug" => :refuted, "error" => :unknown, "success" => :proved }.freeze
        private_constant :STYLES

        def initialize(paths, palette)
          @paths = paths
          @palette = palette
        end

        def render(findings)
          bugs = bugs_by_place(findings)
          [*bugs.map { |alike| bug(alike) }, *findings.map { |finding| specs(finding) }, summary(findings, bugs)]
            .map { |lines| lines.join("\n") }.join("\n\n")
        end

        private

        def bugs_by_place(findings)
          bugs = findings.flat_map { |finding| [finding].product(finding.rows.select { _1[:kind] == "bug" }) }
          bugs.group_by { |_, row| row.values_at(:place, :exception) }.values
              .map { |alike| alike.sort_by { |finding, row| distance(finding, row[:place]) } }
        end

        # The method that holds the place is the one that begins just before it.
        def distance(finding, place)
          finding.file == place[:file] && finding.line <= place[:line] ? place[:line] - finding.line : Float::INFINITY
        end

        def bug(alike)
          (finding, row), *others = alike
          excerpt = Excerpt.new(row[:place])
          ["#{where(row[:place])}: #{@palette.paint(:refuted, "bug")}: #{finding.subject} raises " \
           "#{row[:exception]}: #{row[:message]}",
           "    #{excerpt.before}#{excerpt.marked}#{excerpt.after}", "    #{excerpt.indent}#{excerpt.underline("^")}",
           *reproduction(row[:counterexample]),
           *("  also reached from: #{others.map { |other, _| other.subject }.join(", ")}" if others.any?)]
        end

        def reproduction(example)
          ["  reproduce: #{example[:ruby]}", *("  (not confirmed by a real run)" unless example[:confirmed])]
        end

        def specs(finding)
          ["#{@palette.paint(:bold, finding.subject)}#{finding.signature}  #{@palette.paint(:faint, where(finding))}",
           *finding.rows.map { |row| spec(row) }.uniq, *finding.gaps.map { |gap| "  partial  it #{gap}" }]
        end

        def spec(row)
          outcome = row[:post] ? "-> #{row[:post]}" : "raises #{row[:exception]}"
          conditions = [*row[:condition], *("..." unless row[:exact])]
          "  #{@palette.paint(STYLES.fetch(row[:kind]), row[:kind].ljust(7))}  #{outcome}" \
            "#{"  if #{conditions.join(" && ")}" if conditions.any?}"
        end

        def summary(findings, bugs)
          covered = findings.count { |finding| finding.specs.any? }
          ["#{count(findings.size, "method")}, #{covered} with specs, #{count(bugs.size, "bug")}"]
        end

        def count(number, noun) = "#{number} #{noun}#{"s" unless number == 1}"

        def where(place) = "#{@paths.show(place[:file])}:#{place[:line]}"
      end

      # One document, in which the methods with bugs come first.
      class JSONReport
        VERSION = 1

        def initialize(paths)
          @paths = paths
        end

        def render(findings)
          # It adds `to_json` to Object, which inference must not have seen unless the program asked for it.
          require "json"
          methods = findings.partition { |finding| finding.of_kind("bug").any? }.reduce(:+).map { method_of(_1) }
          ::JSON.pretty_generate({ version: VERSION, methods: })
        end

        private

        def method_of(finding)
          specs = finding.rows.map { |row| row.except(:place, :condition).merge(place(row[:place])) }
          { subject: finding.subject, **place(finding), ms: finding.ms, specs:, gaps: finding.gaps }
        end

        def place(place) = place ? { file: @paths.show(place[:file]), line: place[:line] } : {}
      end
    end
  end
end
