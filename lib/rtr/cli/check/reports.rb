# frozen_string_literal: true

require_relative "../json_report"
require_relative "../text_report"

module RTR
  module CLI
    class Check
      # A paragraph for each finding, and their number.
      class TextReport < CLI::TextReport
        def finish(results)
          known = results.count { |result| @standard.excused?(result) }
          count = results.empty? ? "no findings" : "#{results.size} finding#{"s" unless results.one?}"
          @out.puts(*("" if results.any?), "#{count}#{" (#{known} accepted)" if known.positive?}")
        end

        private

        def caption(_result) = "bug"

        def notes(result) = [*captioned("how", [result.help]), *captioned("note", [*@standard.note(result)])]
      end

      # One document with all the findings.
      class JSONReport < CLI::JSONReport
        def finish(results)
          require "json"
          findings = results.map do |result|
            found = { message: result.reason, exception: result.exception, reach: result.help,
                      counterexample: result.counterexample&.to_h }
            result.to_h.slice(:subject, :file, :line, :code).merge(found, ignored(result))
          end
          @out.puts ::JSON.pretty_generate({ version: CLI::JSONReport::VERSION, findings: plain(findings) })
        end
      end
    end
  end
end
