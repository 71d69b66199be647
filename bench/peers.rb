# frozen_string_literal: true

require_relative "harness"

module Bench
  # Other tools on the same work, where they are installed.
  class Peers
    include Harness

    CROSSHAIR = %w[crosshair check --analysis_kind=PEP316 --report_all bench/probes/pricing.py].freeze
    RTR = [RbConfig.ruby, "exe/rtr", "verify", "--no-cache", "bench/probes/pricing.rb"].freeze

    def measure
      crosshair
      calls = probe("checked_call")
      report "a call with guard clauses, against a bare one", calls[:clauses], "x"
      report "a call checked by contracts.ruby, against a bare one", calls[:contracts], "x", nil,
             ("it is not installed" unless calls[:contracts])
    end

    private

    def crosshair
      what = "CrossHair on eight small functions, against rtr verify"
      (their_ms, theirs), (our_ms, ours) = [CROSSHAIR, RTR].map { |command| Array.new(3) { timed(command) }.min }
      outcomes = "#{theirs.scan("Confirmed over all paths").size} confirmed, #{theirs.scan(": error:").size} refuted"
      report what, their_ms / our_ms, "x", nil,
             "#{their_ms.round} ms (#{outcomes}) against #{our_ms.round} ms (#{ours[/^\d+ proved.*(?= in )/]})"
    rescue Errno::ENOENT
      report what, nil, "x", nil, "it is not installed"
    end

    # Both exit 1, having found the bugs.
    def timed(command)
      out = nil
      [milliseconds { out = Open3.capture2e({ "PYTHONDONTWRITEBYTECODE" => "1" }, *command, chdir: ROOT).first }, out]
    end
  end
end
