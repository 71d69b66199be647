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

        Program.new(options, @paths).load
        require_relative "../infer"
        targets, findings = infer(options)
        @out.puts report(options, targets, findings)
        findings.any? { |finding| finding.of_kind("bug").any? } ? FINDINGS : SUCCESS
      end

      private

      def infer(options)
        catalogue = RTR::Infer::Catalogue.new(options.paths.map { |path| @paths.expand(path) })
        raise Problem, "nothing to infer: the files define no unannotated method" if catalogue.targets.empty?

        targets = catalogue.targets.select { |target| options.selects?(target.label) }
        raise Problem, "nothing to infer: --only matches no method" if targets.empty?

        pool = RTR::Infer::Pool.new(catalogue, budget: options.budget, jobs: options.jobs)
        [targets, pool.run(targets, Progress.new($stderr, targets.size))]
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
