# frozen_string_literal: true

require_relative "options"
require_relative "paths"
require_relative "program"
require_relative "progress"
require_relative "project_files"
require_relative "standard"

module RTR
  # The reports that are not asked for are not loaded.
  module CLI
    { TextReport: "text", JSONReport: "json", GitHubReport: "github", SARIFReport: "sarif" }.each do |name, format|
      autoload name, File.expand_path("#{format}_report", __dir__)
    end
    autoload :HTMLReport, File.expand_path("html_report", __dir__)
    autoload :Watch, File.expand_path("watch", __dir__)

    # Tells the reports that care which run this is, and which files it is about.
    def self.introduce(report, category, files)
      report.category = category if report.respond_to?(:category=)
      report.files = files if report.respond_to?(:files=)
      report
    end

    # `rtr verify`.
    class Verify
      include ProjectFiles

      SUMMARY = "prove or refute every annotated method in some files"
      REPORTS = { text: :TextReport, json: :JSONReport, github: :GitHubReport, sarif: :SARIFReport,
                  html: :HTMLReport }.freeze
      NO_CONTRACTS = "the loaded code has no `# @rtr` comment, `type` or `RTR.property`\n  " \
                     "hint: `rtr suggest` writes contracts, and `rtr check` needs none"
      private_constant :NO_CONTRACTS

      def initialize(out)
        @out = out
        @paths = Paths.new
      end

      # Gives the exit status. The block prepares for loading the program.
      def run(arguments, &)
        @options = Options.new(arguments.dup)
        return @out.puts(@options.help) || SUCCESS if @options.help?
        return Watch.new(@out, arguments, @options).run if @options.watch?

        @program = Program.new(@options, @paths)
        @program.load(&)
        explaining { verify }
      end

      private

      def explaining
        yield
      rescue RTR::Error => e
        raise Problem, @paths.show(e.message)
      end

      def verify
        RTR.configuration.cache = cache
        standard = Standard.new(read_baseline, strict: @options.strict?)
        survey = Batch.survey(@options.effort, jobs: @options.jobs) { |error| pass_over(error) }
        results = report(select(survey.keys).to_h { |subject| [subject, survey[subject]] }, standard)
        @program.complete? ? conclude(results, survey.keys, standard) : incomplete
      end

      def conclude(results, subjects, standard)
        CLI.warn_of(standard.ignores.stale_after(results, @program.sources.files), @paths) if @options.everything?
        emit_specs(results.reject { |result| standard.ignores.of(result) }) if @options.emit_specs
        return update(results, subjects.map(&:label)) if @options.update_baseline?

        results.any? { |result| standard.fails?(result) } ? FINDINGS : SUCCESS
      end

      # An annotation may name a type from a file that did not load. One bad signature in RBS stops no other.
      def pass_over(error)
        return if error.file && excluded?(error.file)

        @program.complete? && !Typed.borrowed?(error) ? raise(error) : CLI.complain(@paths.show(error.message))
      end

      def excluded?(file) = @program.sources.exclusions.cover?(file)

      def incomplete
        CLI.complain("not every file loaded#{", so the baseline is left as it is" if @options.update_baseline?}")
      end

      def report(survey, standard)
        report = reporter(standard)
        progress = Progress.new($stderr, survey.size)
        settings = { jobs: @options.jobs, dump: @options.dump, effort: @options.effort,
                     quiet: Palette.terminal?($stderr) }
        results = Batch.verify_all(survey, **settings) do |subject, wait|
          @program.admit(progress.during(subject.label, &wait)).tap { |result| report.add(result) }
        end
        results.tap { report.finish(results) }
      end

      def reporter(standard)
        report = CLI.const_get(REPORTS.fetch(@options.format)).new(@out, @paths, standard)
        CLI.introduce(report, ["verify", *@options.shard&.join("-of-")].join("/"), @program.sources.files)
      end

      # An empty shard is not an error.
      def select(subjects)
        subjects = subjects.reject { |subject| excluded?(subject.location.first) }
        @program.lacks("verify", NO_CONTRACTS) if subjects.empty?

        selected = subjects.select { |subject| @options.selects?(subject.label) }
        @program.lacks("verify", "--only matches no subject") if selected.empty?

        selected.select { |subject| @options.in_shard?(subject.label) }
      end

      def read_baseline
        super
      rescue Baseline::Unreadable
        # An unreadable baseline, as after a merge conflict, may be written afresh.
        @options.update_baseline? && @options.everything? ? Baseline.new : raise
      end

      # What an excluded file holds is not known.
      def update(results, keeping)
        keeping = nil if @program.sources.exclusions.any?
        update_baseline { |known| known.with(results, keeping:) }
      end

      def emit_specs(results)
        require_relative "emitted_specs"
        EmittedSpecs.new(@options.emit_specs, @paths, @program).write(results)
      end
    end
  end
end
