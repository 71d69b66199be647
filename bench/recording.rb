# frozen_string_literal: true

require_relative "harness"

module Bench
  # What recording costs, beside Ruby's own TracePoint.
  class Recording
    include Harness

    TRACERS = { "native" => "recording", "attributes" => "with `--attributes`", "empty" => "under an empty TracePoint",
                "ruby" => "under a recorder in Ruby" }.freeze

    def measure
      slowdown "fib", "a recursive fib", 10
      slowdown "rdoc", "RDoc rendering markup", 1.35
      figures = probe("record_memory")
      report "memory gained over 100 million calls", figures[:megabytes], "MB", 1
    end

    private

    # The tracers take turns, and the best time of each counts.
    def slowdown(workload, what, target)
      names = ["none", *TRACERS.keys]
      rounds = Array.new(5) { names.map { |name| probe("record", workload, name)[:ms] } }
      base, native, *others = rounds.transpose.map(&:min)
      report "recording #{what}", native / base, "x", target, "#{native.round(1)} ms against #{base.round(1)} ms"
      TRACERS.values.drop(1).zip(others) { |label, ms| report "the same, #{label}", ms / base, "x" }
    end
  end
end
