# frozen_string_literal: true

require_relative "harness"

module Bench
  # What contracts cost once they are proved.
  class HigherOrder
    include Harness

    STEPS = 20_000
    # With every check on, the whole game takes too long to repeat.
    STEPS_FULLY_CHECKED = 500

    def measure
      snake
      lists
    end

    private

    def play(checks, steps) = probe("snake", checks, steps.to_s)

    def snake
      none, residual = Array.new(3) { %w[none residual].map { play(_1, STEPS) } }.transpose.map { best(_1) }
      report "snake.rb with `checks = :residual`, against `:none`", residual[:ms] / none[:ms], "x", 1.5,
             against(residual, none)
      report "verifying it", residual[:verification_ms], "ms", 1000, residual[:verdicts]
      none, all = %w[none all].map { play(_1, STEPS_FULLY_CHECKED) }
      report "snake.rb with `checks = :all`", all[:ms] / none[:ms], "x", nil, against(all, none)
    end

    def lists
      figures = probe("proved_list")
      report "passing 100,000 Integers, against passing 1", figures[:long_ns] / figures[:short_ns], "x", 1.2,
             "#{figures[:long_ns].round} ns against #{figures[:short_ns].round} ns, #{figures[:verdicts]}"
    end

    def best(runs) = runs.min_by { _1[:ms] }

    def against(ours, base) = "#{ours[:ms].round} ms against #{base[:ms].round} ms"
  end
end
