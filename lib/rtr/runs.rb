# frozen_string_literal: true

module RTR
  # Decides which real runs a subject gets, and adds what they show to its report. The Search that makes them is
  # loaded only if one is needed.
  class Runs
    # Each does all that the one before does: nothing, a first call's search, a whole search, and an audit of proofs.
    EFFORTS = %w[none brief full audit].freeze

    class << self
      # Whether a verdict that was reached with the effort `made` will do where `wanted` is asked for.
      def enough?(verdict, made, wanted)
        return verdict == "refuted" || wanted != :audit || made == "audit" if %w[proved refuted].include?(verdict)

        EFFORTS.index(made || "none") >= EFFORTS.index(wanted == :audit ? "full" : wanted.name)
      end

      # A cached report, if it will do. The World's answers do not cover code that only a run has met.
      def reuse(subject, report, effort)
        return unless report && enough?(report[:verdict], report[:effort], effort)

        overload = report[:overload_run]
        return (report if Replay.confirm(subject, report.dig(:counterexample, :ruby), overload:)) if overload

        report if report[:files_run].to_a.all? { |path, digest| digest_of(path) == digest }
      end

      def audit?(report, effort) = effort == :audit && report[:verdict] == "proved" && report[:effort] != "audit"

      # Takes pairs of a World and its report, and gives the reports.
      def audit(proofs)
        loaded? ? Search::Audit.new(proofs).reports.map { _1.merge(effort: "audit") } : proofs.map(&:last)
      end

      # The report without its secrets. A run may have shown a constant that the engine never read.
      def screen(report, world)
        report[:constants_read]&.each do |label, name|
          holder = VM::ConstantPath.resolve(label)
          value = VM::ConstantPath.resolve("#{label}::#{name}")
          world.values.readings << [{ kind: "member", name:, within: world.id(holder) }, value] if value
        end
        Secrets.screen(report.except(:constants_read, :premises_broken), world)
      end

      def digest_of(path) = (Digest::SHA256.file(path).hexdigest[0, 32] if File.file?(path))

      # Nothing can be loaded in a trap handler.
      def loaded?
        @loaded ||= VM::Hooks.quietly { require_relative "search" } || true
      rescue ThreadError
        false
      end
    end

    def initialize(subject, effort)
      @subject = subject
      @effort = effort
      @brief = nil
    end

    # A refutation, if a brief search finds one. It is made only once.
    def brief
      return if @effort == :none

      @brief ||= search(:BRIEF)
      @brief if @brief[:verdict]
    end

    # The engine's report, once what it left undecided has been searched.
    def complete(report)
      examples = report[:examples].to_a
      report = report.except(:examples)
      return report if @effort == :none || %w[proved refuted].include?(report[:verdict])

      found = @brief || search(:BRIEF)
      found = search(:FULL, examples) unless @effort == :brief || found[:verdict]
      return report.slice(:dump).merge(found) if found[:verdict]

      files = found[:files_run].to_a.map { |path| [path, Runs.digest_of(path)] } if RTR.configuration.cache
      report.merge(found, effort: @effort.name, files_run: files)
    end

    private

    def search(budget, examples = [])
      return { runs: 0, why_no_runs: "it was first called in a trap handler" } unless Runs.loaded?

      Search.new(@subject, Search::Budget.const_get(budget), examples).report
    end
  end
end
