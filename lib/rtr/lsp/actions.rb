# frozen_string_literal: true

require_relative "document"

module RTR
  module LSP
    # The edits that a finding offers. They write comments, so that the project need not depend on the gem.
    class Actions
      TRUST = /^RTR\.type ([[:word:]:]+), (?::"?(\S+?)"?|'self\.(\S+)'), '(.*)', (verify: false.*)/
      FIELD = /^RTR\.var_type ([[:word:]:]+), :(@[[:word:]]+), '(.*)'/
      private_constant :TRUST, :FIELD

      def initialize(finding, document)
        @finding = finding
        @document = document
        @line = document.line_now(finding[:line])
      end

      def all = [*(@line ? [*trusts, *fields, ignore] : []), *([test] if new_test?)]

      private

      def action(title, edit) = { title:, kind: "quickfix", edit: }

      def above_all(texts) = @document.insertion(@document.top_of(@line), [*texts, ""])

      def trusts
        @finding[:help].to_s.scan(TRUST).map do |owner, instance, singleton, signature, options|
          name = instance ? "#{owner}##{instance}" : "#{owner}.#{singleton}"
          action("Trust #{name} by a signature", above_all(["# @rtr def #{name}: #{signature}", "# @rtr #{options}"]))
        end
      end

      # A comment can speak only of the fields of the class that it is in.
      def fields
        own = @finding[:help].to_s.scan(FIELD).select { |owner, _| @finding[:subject].start_with?("#{owner}#") }
        own.map { |_, name, type| action("Declare the type of #{name}", above_all(["# @rtr #{name}: #{type}"])) }
      end

      # Above the method, since the line at fault may be inside a String.
      def ignore
        code = @finding[:code]
        action("Ignore this #{code}", @document.insertion(@line, ["# rtr:ignore #{code} TODO: say why"]))
      end

      def new_test? = @finding[:test] && !File.exist?(@finding[:test].first)

      def test
        path, text = @finding[:test]
        uri = Document.uri_of(path)
        writing = { textDocument: { uri:, version: nil }, edits: [{ range: Document.range(1, 0), newText: text }] }
        action("Write the counterexample as a test", { documentChanges: [{ kind: "create", uri: }, writing] })
      end
    end
  end
end
