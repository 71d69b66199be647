# frozen_string_literal: true

require_relative "actions"
require_relative "document"

module RTR
  module LSP
    # Turns a session's State into diagnostics, and remembers what the editor has been told.
    class Diagnostics
      Severity = LanguageServer::Protocol::Constant::DiagnosticSeverity
      private_constant :Severity

      # With `self_contained`, for an editor that cannot ask us for more, proofs are hints and actions go along.
      # The block gives the Document of a path.
      def initialize(self_contained: false, &documents)
        @self_contained = self_contained
        @documents = documents
        @told = {}
      end

      # The parameters of `publishDiagnostics`, for each file whose list has changed.
      def news(state)
        now = items(state).group_by { |item| (item[:at] || item)[:file] }
        changed = (now.keys | @told.keys).reject { |file| now[file] == @told[file] }
        @told = now
        changed.map { |file| publication(file) }
      end

      def publication(file)
        document = @documents.call(file)
        { uri: document.uri, diagnostics: @told.fetch(file, []).map { |item| diagnostic(item, document) } }
      end

      private

      def items(state)
        shown = state.findings.values.select do |finding|
          finding[:verdict] == :proved ? @self_contained : finding[:verdict] && !finding[:accepted]
        end
        shown.map { _1[:at] ? _1.except(:provisional) : _1 } + state.problems.select { |problem| problem[:file] }
      end

      def diagnostic(item, document)
        return proof(item, document) if item[:verdict] == :proved

        { range: range(item[:at] || item, document), severity: severity(item), source: "rtr", code: item[:code],
          message: item[:message], relatedInformation: item[:related]&.map { |mark| related(mark) },
          data: ({ code_actions: Actions.new(item, document).all } if @self_contained && item[:verdict]) }.compact
      end

      def proof(item, document)
        line = document.contract_of(item[:line])
        text = document.lines[line - 1].to_s
        message = ["#{item[:subject]} is proved#{", to be confirmed" if item[:provisional]}",
                   *item[:assumptions].map { |assumption| "assuming #{assumption}" }].join("\n")
        range = Document.range(line, text.index(/\S/).to_i, text.size)
        { range:, severity: Severity::HINT, source: "rtr", message: }
      end

      def severity(item)
        return item[:warning] ? Severity::WARNING : Severity::ERROR unless item[:verdict]

        item[:fails] ? Severity::ERROR : Severity::WARNING
      end

      def range(span, document) = Document.range(document.line_now(span[:line]) || span[:line], *span[:columns])

      def related(mark)
        document = @documents.call(mark[:file])
        { location: { uri: document.uri, range: range(mark, document) }, message: mark[:message][/.+/] || "here" }
      end
    end
  end
end
