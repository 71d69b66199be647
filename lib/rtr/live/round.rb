# frozen_string_literal: true

require_relative "../cli/standard"
require_relative "../cli/text_report"
require_relative "findings"

module RTR
  module Live
    # Verifies the loaded program once, and says what it finds as it goes. The cache spares what no edit has reached.
    class Round
      def initialize(program, options, paths, terminal:)
        @program = program
        @options = options
        @paths = paths
        @terminal = terminal
        RTR.configuration.cache = (RTR.configuration.cache || paths.expand(".rtr/cache") if options.cache?)
        baseline = Baseline.read(paths.expand(options.baseline || RTR.configuration.baseline || Baseline::DEFAULT))
        @standard = CLI::Standard.new(baseline, strict: options.strict?)
        @findings = Findings.new(paths, @standard, program)
        @problems = program.failures.map { |place, failure| @findings.problem(failure.message, place) }.uniq
      end

      # Yields what is known already, then each new finding, and then a summary. The files in `first` go first.
      def verify(effort, first: [])
        known, waiting = survey(effort).partition(&:last)
        results = known.map { |_, result| @program.admit(result) }
        yield({ findings: results.map { @findings.of(_1) } + waiting.map { |subject, _| @findings.pending(subject) },
                problems: @problems })
        in_order(waiting.map(&:first), first).each do |subject|
          results << @program.admit(Batch.verify(subject, effort:))
          yield({ more: [@findings.of(results.last)] })
        end
        yield ending(results, first.empty?)
      end

      private

      # One that was slow before must not hold up the one that was edited.
      def in_order(subjects, files)
        times = Registry.results.to_h { |result| [result.subject, result.ms] }
        subjects.sort_by.with_index do |subject, index|
          [files.include?(subject.location.first) ? 0 : 1, times[subject.label].to_i, index]
        end
      end

      def survey(effort)
        all = Batch.survey(effort) do |error|
          @problems |= [@findings.problem(error.message, error.file)] unless excluded?(error.file)
        end
        all.select { |subject, _| @options.selects?(subject.label) && !excluded?(subject.location.first) }
      end

      def excluded?(file) = file && @program.sources.exclusions.cover?(file)

      def ending(results, final)
        summary = { loaded: true, complete: @program.complete?, classes: final ? classes : [] }
        problems = @problems + (@problems.empty? && @options.everything? ? stale(results) : [])
        { problems:, summary: summary.merge(report: (report(results, problems) if @options.watch?)) }
      end

      def stale(results)
        @standard.ignores.stale_after(results, @program.sources.files).map do |ignore, problem|
          @findings.problem("#{ignore.file}:#{ignore.line}: #{problem}").merge(warning: true)
        end
      end

      def classes
        names = ObjectSpace.each_object(Module).filter_map { |mod| VM::Reflect.on_module(mod, :name) }
        names.grep(/\A[[:upper:]][[:word:]:]*\z/).select do |name|
          path, = Object.const_source_location(name) if VM::ConstantPath.resolve(name, inherit: false)
          String === path && path.start_with?(@paths.expand(".")) && Comments.project?(path)
        end.uniq
      end

      # Proofs are only counted, so that what needs attention stays on the screen.
      def report(results, problems)
        require "stringio"
        out = StringIO.new
        terminal = @terminal
        out.define_singleton_method(:tty?) { terminal }
        problems.each { |problem| out.puts "rtr: #{problem[:text]}" }
        report = CLI::TextReport.new(out, @paths, @standard)
        results.reject(&:proved?).sort_by { [_1.file, _1.line] }.each { |result| report.add(result) }
        report.finish(results)
        out.string
      end
    end
  end
end
