# frozen_string_literal: true

require_relative "json_report"
require_relative "options"
require_relative "paths"
require_relative "program"
require_relative "progress"
require_relative "text_report"

module RTR
  module CLI
    # `rtr verify`.
    class Verify
      SUMMARY = "prove or refute every annotated method in some files"
      REPORTS = { text: TextReport, json: JSONReport }.freeze

      def initialize(out)
        @out = out
        @paths = Paths.new
      end

      # Gives the exit status.
      def run(arguments)
        options = Options.new(arguments)
        return @out.puts(options.help) || SUCCESS if options.help?

        Program.new(options, @paths).load
        results = verify(options)
        passed = options.strict? ? results.all?(&:proved?) : results.none?(&:refuted?)
        passed ? SUCCESS : FINDINGS
      end

      private

      def verify(options)
        subjects = select(options)
        report = REPORTS.fetch(options.format).new(@out, @paths)
        progress = Progress.new($stderr, subjects.size)
        results = subjects.map do |subject|
          progress.during(subject.label) { Batch.verify(subject, dump: options.dump) }.tap { report.add(_1) }
        end
        results.tap { report.finish(results) }
      rescue AnnotationError => e
        raise Problem, @paths.show(e.message)
      end

      def select(options)
        subjects = Batch.subjects
        raise Problem, "nothing to verify: the loaded code has no `type` or `RTR.property` to prove" if subjects.empty?

        selected = subjects.select { |subject| options.selects?(subject.label) }
        raise Problem, "nothing to verify: --only matches no subject" if selected.empty?

        selected
      end
    end
  end
end
