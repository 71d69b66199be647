# frozen_string_literal: true

module RTR
  # An input that breaks a method. `inputs` maps each name to its value as text; `ruby` makes the call.
  Counterexample = Struct.new(:inputs, :ruby, :confirmed, keyword_init: true) do
    alias_method :confirmed?, :confirmed

    def to_s = ruby
  end

  # What the verifier concluded about one subject.
  #
  # `code` names the kind of `reason` (see docs/codes.md), and `exception` the class of an error that escapes.
  # `assumption_codes` name the kinds of `assumptions`. `premises` are those that read the same for every subject.
  # Each of `marks` is `{ label:, place: { file:, line:, text:, from:, to: } }`: the code at fault, then the condition.
  # `shown` lists the claims that were proved, whatever the verdict, and `closed` says that no call was out of sight.
  # A `self_contained` proof used only immediate arguments and code, which is the receiver's if `dispatches_on_self`.
  # `checks_removed` names run-time checks, and each of `checks_remaining` is `{ check:, why: }`.
  # `runs` counts the real runs that showed no violation. `bug` says how a real run showed the verifier to be wrong.
  # One that `rtr check` gives has a `finding`: the name by which a baseline knows it.
  Result = Struct.new(
    :subject, :verdict, :file, :line, :ms, :code, :reason, :exception, :help, :assumptions, :assumption_codes,
    :premises, :marks, :counterexample, :dump, :cached, :shown, :closed, :self_contained, :dispatches_on_self,
    :read_only, :checks_removed, :checks_remaining, :runs, :why_no_runs, :effort, :bug, :finding,
    keyword_init: true
  ) do
    def self.from_report(report, **facts)
      example = report[:counterexample]
      # A reason may quote a signature that was written over several lines.
      reason = report[:reason]&.lines&.map(&:strip)&.join(" ")
      lists = %i[marks checks_removed checks_remaining].to_h { |name| [name, report[name] || []] }
      plain = report.slice(:code, :exception, :help, :dump, :closed, :self_contained, :dispatches_on_self, :read_only)
      new(**plain, **facts, **lists, **report.slice(:why_no_runs, :effort, :bug), **assumed(report[:assumptions].to_a),
          runs: report[:runs] || 0,
          reason:, shown: report[:shown].to_a.map(&:to_sym), verdict: report[:verdict].to_sym,
          counterexample: example && Counterexample.new(**example, inputs: example[:inputs].to_h))
    end

    def self.assumed(assumptions)
      { assumptions: assumptions.map { _1[:text] }, assumption_codes: assumptions.map { _1[:code] }.uniq,
        premises: assumptions.filter_map { _1[:text] if _1[:premise] } }
    end
    private_class_method :assumed

    # One line on the run-time checks of all the results, or nil if they have none.
    def self.checks_summary(results)
      removed = results.sum { |result| result.checks_removed.to_a.size }
      reasons = results.flat_map { |result| result.checks_remaining.to_a.map { |check| check[:why] } }
      return if removed.zero? && reasons.empty?

      counts = reasons.tally.sort_by { |why, count| [-count, why] }.map { |why, count| "#{count} #{why}" }
      "checks: #{removed} removed, #{reasons.size} remaining#{" (#{counts.join(", ")})" unless counts.empty?}"
    end

    # The same subject, with no verdict.
    def withdrawn(code, reason)
      Result.from_report(Vocabulary.unknown(code, reason), **to_h.slice(:subject, :file, :line, :ms), cached: false)
    end

    def proved? = verdict == :proved

    def refuted? = verdict == :refuted

    # What real runs say of a result that is not decided.
    def runs_summary
      return if proved? || refuted? || (runs.to_i.zero? && !why_no_runs)

      runs.zero? ? "no real run could be made: #{why_no_runs}" : "it survived #{runs} real run#{"s" if runs > 1}"
    end

    def to_h = super.merge(counterexample: counterexample&.to_h)

    def to_s
      heading = ["#{file}:#{line}", "#{subject} is #{verdict}", reason].compact.join(": ")
      counterexample ? "#{heading}\n  reproduce: #{counterexample}" : heading
    end
  end
end
