# frozen_string_literal: true

require_relative "infer/options"
require_relative "infer/reports"
require_relative "paths"
require_relative "program"
require_relative "progress"

module RTR
  module CLI
    # `rtr infer`.
    class Infer
      SUMMARY = "infer success, error and bug specs of unannotated methods"

      def initialize(out)
        @out = out
        @paths = Paths.new
      end

      # Gives the exit status.
      def run(arguments)
        options = Options.new(arguments)
        return @out.puts(options.help) || SUCCESS if options.help?

        @program = Program.new(options, @paths).tap(&:load)
        require_relative "../infer"
        targets, findings = infer(options)
        findings.filter_map(&:no_solver).first&.then { |complaint| raise Problem, complaint }
        drop_ignored(findings)
        @out.puts report(options, targets, findings)
        return ERROR unless @program.complete?

        findings.any? { |finding| finding.of_kind("bug").any? } ? FINDINGS : SUCCESS
      end

      private

      def infer(options)
        catalogue = RTR::Infer::Catalogue.new(@program.sources.roots)
        targets = select(catalogue.targets.select { |target| @program.sources.include?(target.file) }, options)
        progress = Progress.new($stderr, targets.size)
        [targets, RTR::Infer.findings(targets, catalogue, progress, budget: options.budget, jobs: options.jobs)]
      end

      def drop_ignored(findings)
        ignores = Ignores.new
        findings.each do |finding|
          finding.specs -= finding.of_kind("bug").select do |bug|
            [bug[:ending][:place], finding].any? { |place| ignores.at(place[:file], place[:line], Ignores::ACCIDENT) }
          end
        end
        CLI.warn_of(ignores.stale(@program.sources.files) { |ignore| looked_for?(ignore, findings) }, @paths)
      end

      def looked_for?(ignore, findings)
        ignore.code == Ignores::ACCIDENT &&
          findings.any? { _1.file == ignore.file && _1.line == ignore.definition&.begin && _1.gaps.empty? }
      end

      def select(targets, options)
        @program.lacks("infer", "the files define no unannotated method") if targets.empty?

        targets.select { |target| options.selects?(target.label) }
               .tap { |selected| @program.lacks("infer", "--only matches no method") if selected.empty? }
      end

      def annotations(...) = ['require "rtr"', "", *RTR::Infer::Annotations.new(...).lines]

      def report(options, targets, findings)
        case options.format
        when :json then JSONReport.new(@paths).render(findings)
        when :rtr then annotations(targets, findings, options.budget[:effort])
        else TextReport.new(@paths, Palette.new(@out)).render(findings)
        end
      end
    end
  end
end
