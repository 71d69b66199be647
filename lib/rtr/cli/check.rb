# frozen_string_literal: true

require_relative "check/options"
require_relative "check/reports"
require_relative "project_files"
require_relative "test_run"
require_relative "verify"

module RTR
  module CLI
    # `rtr check`.
    class Check
      include ProjectFiles

      SUMMARY = "find bugs in code that has no annotations"
      REPORTS = Verify::REPORTS
      OWN_REPORTS = { text: TextReport, json: JSONReport }.freeze

      def initialize(out)
        @out = out
        @paths = Paths.new
      end

      # Gives the exit status.
      def run(arguments)
        @options = Options.new(arguments)
        return @out.puts(@options.help) || SUCCESS if @options.help?

        @program = Program.new(@options, @paths)
        @changes = changes
        @tests = TestRun.new(@options, @program.sources, @paths)
        @tests.observe(:scripts) if @options.command
        @program.load
        @program.load_also(@tests.files)
        check
      end

      private

      def changes
        require_relative "changes"
        Changes.new(@options.changed, @paths) if @options.changed
      end

      def check
        require_relative "../bugs"
        standard = Standard.new(read_baseline, strict: false)
        results = findings.map { |finding| result(finding) }
        report(results, standard)
        return ERROR unless @program.complete?
        return update(results) if @options.update_baseline?

        results.any? { |result| standard.fails?(result) } ? FINDINGS : SUCCESS
      rescue RTR::Error => e
        raise Problem, @paths.show(e.message)
      end

      def project
        @project ||= Bugs::Project.new(@program.sources.files, manual) do |file, lines, label|
          @options.selects?(label) && (@changes.nil? || @changes.touch?(file, lines))
        end
      end

      def manual = Dir.glob("README*", base: @paths.expand(".")).map { StoredFile.source(@paths.expand(_1)) }.join

      def findings
        @program.lacks("check", "there are no Ruby files here") if project.files.empty?
        jobs = Bugs.jobs(project, @tests.told(:script), load_path: @program.load_path, all: @options.all?)
        found = Bugs.find(jobs, Progress.new($stderr, jobs.size), cache:, processes: @options.jobs)
        shown(found.select { |finding| project.wanted?(finding) })
      end

      def shown(findings)
        return findings if @options.all?

        doubtful, sure = findings.partition(&:excuse)
        warn "rtr: #{doubtful.size} more may be only misuse; --all lists them" if doubtful.any?
        sure
      end

      def result(finding)
        file, line, exception = finding.to_h.values_at(:file, :line, :exception)
        subject = project.target_at(file, line)&.label || @paths.show(file)
        text = Standard.utf8(Excerpt.lines_of(file)[line - 1].to_s).strip
        Result.from_report(
          { verdict: "refuted", code: "accidental-error", exception:, help: finding.explanation,
            reason: [exception, finding.message].compact.join(": "),
            marks: [{ label: nil, place: { file:, line:, text:, from: 0, to: text.bytesize } }],
            counterexample: finding.ruby && { inputs: {}, **finding.to_h.slice(:ruby, :confirmed) } },
          subject:, file:, line:, ms: 0.0, finding: "#{subject}: #{text}"
        )
      end

      def report(results, standard)
        report = (OWN_REPORTS[@options.format] || CLI.const_get(REPORTS[@options.format])).new(@out, @paths, standard)
        CLI.introduce(report, "check", @program.sources.files)
        results.each { |result| report.add(result) }
        report.finish(results)
        CLI.warn_of(standard.ignores.stale_after_check(results, project.files), @paths) if @options.everything?
      end

      # A run on a part of the project says nothing of the rest.
      def update(results)
        update_baseline do |known|
          known.with_findings((@options.everything? ? [] : known.findings) + results.map(&:finding))
        end
      end
    end
  end
end
