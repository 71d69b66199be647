# frozen_string_literal: true

require_relative "harness"

module Bench
  # Other tools on the same work, where they are installed.
  class Peers
    include Harness

    # Each function has the time that a method has by default.
    CROSSHAIR = %w[crosshair check --analysis_kind=PEP316 --report_all --per_condition_timeout=5].freeze
    RTR = [RbConfig.ruby, "exe/rtr", "verify", "--no-cache"].freeze

    def measure
      crosshair "eight small functions", "pricing", 0.2, rounds: 5
      crosshair "twenty faulty functions", "faulty", nil, rounds: 2
      calls = probe("checked_call")
      report "a call with guard clauses, against a bare one", calls[:clauses], "x"
      report "a call checked by contracts.ruby, against a bare one", calls[:contracts], "x", nil,
             ("it is not installed" unless calls[:contracts])
    end

    private

    def crosshair(what, name, target, rounds:)
      what = "#{what}, against CrossHair's time"
      commands = [[*CROSSHAIR, "bench/probes/#{name}.py"], [*RTR, "bench/probes/#{name}.rb"]]
      (their_ms, theirs), (our_ms, ours) = Array.new(rounds) { commands.map { timed(_1) } }.transpose.map(&:min)
      verdicts = ours[/^\d+ \w+(, \d+ \w+)*(?= in )/]
      report what, our_ms / their_ms, "x", target,
             "#{our_ms.round} ms (#{verdicts}) against #{their_ms.round} ms (#{tally(theirs)})"
    rescue Errno::ENOENT
      report what, nil, "x", nil, "it is not installed"
    end

    def tally(out)
      { "confirmed" => "Confirmed over all paths", "refuted" => ": error:", "not confirmed" => "Not confirmed" }
        .filter_map { |outcome, text| "#{out.scan(text).size} #{outcome}" if out.include?(text) }.join(", ")
    end

    # Both exit 1, having found the bugs.
    def timed(command)
      out = nil
      [milliseconds { out = Open3.capture2e({ "PYTHONDONTWRITEBYTECODE" => "1" }, *command, chdir: ROOT).first }, out]
    end
  end
end
