# frozen_string_literal: true

require_relative "actions"
require_relative "commands"
require_relative "completion"

module RTR
  module LSP
    # The answers to requests about one document, given what the session knows now.
    class Answers
      SUGGEST = "rtr.suggest"

      def initialize(document, state, commands)
        @document = document
        @state = state
        @commands = commands
        @findings = state.findings.values.select { |finding| finding[:file] == document.path }
      end

      # A lens with no command is only text.
      def code_lens(_parameters)
        placed.map do |finding, line|
          { range: Document.range(@document.contract_of(line), 0), command: { title: verdict(finding), command: "" } }
        end
      end

      def hover(parameters)
        line = parameters.dig(:position, :line) + 1
        findings = placed.select { |_, own| (@document.top_of(own)..own).cover?(line) }.map(&:first)
        text = findings.empty? ? types(line) : findings.map { |finding| explanation(finding) }.join("\n\n")
        { contents: { kind: "plaintext", value: text } } if text
      end

      def completion(parameters) = Completion.new(@document, parameters[:position], @state.summary[:classes].to_a).items

      def code_action(parameters)
        lines = Range.new(*parameters[:range].values_at(:start, :end).map { |position| position[:line] + 1 })
        open = placed.select { |finding, line| finding[:at] && !finding[:accepted] && touches?(lines, finding, line) }
        open.flat_map { |finding, _| Actions.new(finding, @document).all } + suggestions(lines.begin)
      end

      private

      def placed = @placed ||= @findings.map { |finding| [finding, @document.line_now(finding[:line])] }.select(&:last)

      def touches?(lines, finding, line)
        [*@document.top_of(line)..line, @document.line_now(finding[:at][:line])].compact.any?(lines)
      end

      def verdict(finding)
        return "verifying..." unless finding[:verdict]

        count = finding[:assumptions].size
        assumed = "#{count} assumption#{"s" if count > 1}" if count.positive?
        [[finding[:verdict], *finding[:code]].join(": "), *assumed,
         *("accepted" if finding[:accepted]), *caveat(finding)].join(", ")
      end

      def caveat(finding) = @document.edited? ? "as last saved" : ("to be confirmed" if finding[:provisional])

      def explanation(finding)
        return "#{finding[:subject]} is being verified" unless finding[:verdict]

        [finding[:message], *finding[:assumptions].map { |text| "assuming #{text}" }, *caveat(finding)].join("\n")
      end

      def types(line)
        subject = Commands.subjects_in(@document)[line] or return
        ["#{subject} has no contract", *@commands.recorded(subject).map { |text| "recorded: #{text}" },
         *@commands.inferred(subject, @document.path).map { |text| "inferred: #{text}" }].join("\n")
      end

      def suggestions(line)
        subject = Commands.subjects_in(@document)[line] if placed.none? { |_, own| own == line }
        title = "Insert a suggested contract"
        command = { title:, command: SUGGEST, arguments: [@document.uri, subject] }
        subject ? [{ title:, kind: "refactor", command: }] : []
      end
    end
  end
end
