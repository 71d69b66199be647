# frozen_string_literal: true

require_relative "line_hashes"
require_relative "span"

module RTR
  module CLI
    # Prints the results that are neither proofs nor accepted as a SARIF 2.1.0 log, for code scanning.
    class SARIFReport
      SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"
      MEND = "Run the counterexample to see it happen. Then mend the method, or the contract if that is what is wrong."

      # GitHub replaces an earlier upload of the same category, so each command and each shard needs its own.
      attr_writer :category

      def initialize(out, paths, standard)
        @out = out
        @paths = paths
        @standard = standard
        @category = "verify"
        @hashes = Hash.new { |known, file| known[file] = LineHashes.of(file) }
      end

      def add(_result) = nil

      # GitHub pays no heed to `suppressions`, so what is accepted is left out.
      def finish(results)
        require "json"
        shown = results.reject { |result| result.proved? || @standard.excused?(result) }
        @rules = rules(shown)
        run = { tool: { driver: { name: "rtr", version: VERSION, rules: @rules } },
                automationDetails: { id: "rtr/#{@category}/" }, columnKind: "utf16CodeUnits",
                results: shown.map { |result| entry(result) } }
        @out.puts ::JSON.pretty_generate({ "$schema": SCHEMA, version: "2.1.0", runs: [run] })
      end

      private

      def rules(results)
        others = results.map { |result| { code: result.code, refutes: result.refuted?, meaning: result.code } }
        (Vocabulary.codes + others).uniq { |entry| entry[:code] }.map { |entry| rule(**entry) }
      end

      def rule(code:, refutes:, meaning:, help: nil)
        outcome = refutes ? "An input was found that breaks the method" : "The method is neither proved nor refuted"
        { id: code, name: code.split("-").map(&:capitalize).join, shortDescription: message("#{meaning}."),
          fullDescription: message("#{meaning}. #{outcome}."), help: message(help || MEND),
          defaultConfiguration: { level: refutes ? "error" : "warning" } }
      end

      def entry(result)
        span = Span.of(result) { |file| inside?(file) }
        { ruleId: result.code, ruleIndex: @rules.index { |rule| rule[:id] == result.code },
          level: @standard.fails?(result) ? "error" : "warning", message: message(@standard.describe(result)),
          locations: [{ **location(span), logicalLocations: [{ fullyQualifiedName: Standard.utf8(result.subject) }] }],
          relatedLocations: related(result), properties: { verdict: result.verdict },
          partialFingerprints: { primaryLocationLineHash: @hashes[@paths.expand(span.file)][span.line] } }
      end

      def related(result)
        marks = result.marks.to_a.select { |mark| File.file?(@paths.expand(mark.dig(:place, :file))) }
        marks.each_with_index.map do |mark, id|
          place = mark[:place]
          { id:, **location(Span.at(place)), message: message(mark[:label].to_s[/.+/m] || place[:text]) }
        end
      end

      # In SARIF, brackets make a link and braces a placeholder.
      def message(text) = { text: Standard.utf8(text).gsub(/[\\\[\]]/) { "\\#{_1}" }.gsub(/[{}]/) { _1 * 2 } }

      def location(span)
        path = relative(span.file).b.gsub(%r{[^\w./~-]}) { |byte| format("%%%02X", byte.ord) }.force_encoding("UTF-8")
        from, to = span.columns
        { physicalLocation: {
          artifactLocation: { uri: path.start_with?("/") ? "file://#{path}" : path },
          region: { startLine: span.line, startColumn: from + 1, endLine: span.line, endColumn: to + 1 }
        } }
      end

      def inside?(file) = !relative(file).start_with?("/") && Comments.project?(@paths.expand(file))

      # GitHub cannot show a result that it reaches through a link.
      def relative(file) = repository.show(@paths.expand(file).then { File.exist?(_1) ? File.realpath(_1) : _1 })

      def repository
        @repository ||= begin
          here = File.realpath(@paths.expand("."))
          above = (0..here.b.count("/")).map { |levels| File.dirname(here, levels) }
          Paths.new(above.find { |directory| File.exist?(File.join(directory, ".git")) } || here)
        end
      end
    end
  end
end
