# frozen_string_literal: true

module RTR
  module CLI
    # Prints the results that are not proofs as a SARIF 2.1.0 log, for code scanning.
    class SARIFReport
      SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"

      def initialize(out, paths, standard)
        @out = out
        @paths = paths
        @standard = standard
      end

      def add(_result) = nil

      def finish(results)
        require "json"
        rules = Vocabulary.codes.map { |entry| rule(**entry) }
        run = { tool: { driver: { name: "rtr", version: VERSION, rules: } },
                results: results.reject(&:proved?).map { |result| entry(result) } }
        @out.puts ::JSON.pretty_generate({ "$schema": SCHEMA, version: "2.1.0", runs: [run] })
      end

      private

      def rule(code:, refutes:, meaning:, help:)
        { id: code, shortDescription: message("#{meaning}."), help: help && message(help),
          defaultConfiguration: { level: refutes ? "error" : "warning" } }.compact
      end

      def entry(result)
        subject = Standard.utf8(result.subject)
        { ruleId: result.code, ruleIndex: Vocabulary.codes.index { _1[:code] == result.code },
          level: @standard.fails?(result) ? "error" : "warning", message: message(@standard.describe(result)),
          locations: [{ **location(result.file, result.line), logicalLocations: [{ fullyQualifiedName: subject }] }],
          relatedLocations: related(result), partialFingerprints: { "subject/v1": subject },
          properties: { verdict: result.verdict },
          suppressions: @standard.excused?(result) ? [{ kind: "external", justification: "in the baseline" }] : [] }
      end

      def related(result)
        marks = result.marks.select { |mark| File.file?(@paths.expand(mark.dig(:place, :file))) }
        marks.each_with_index.map do |mark, id|
          place = mark[:place]
          { id:, **location(place[:file], place[:line]), message: message(mark[:label].to_s[/.+/m] || place[:text]) }
        end
      end

      # In SARIF, brackets make a link and braces a placeholder.
      def message(text) = { text: Standard.utf8(text).gsub(/[\\\[\]]/) { "\\#{_1}" }.gsub(/[{}]/) { _1 * 2 } }

      def location(file, line)
        path = @paths.show(file).b.gsub(%r{[^\w./~-]}) { |byte| format("%%%02X", byte.ord) }.force_encoding("UTF-8")
        uri = path.start_with?("/") ? "file://#{path}" : path
        { physicalLocation: { artifactLocation: { uri: }, region: { startLine: [line, 1].max } } }
      end
    end
  end
end
