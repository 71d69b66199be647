# frozen_string_literal: true

require "rtr"
require_relative "probe"

RTR.configuration.checks = ARGV.fetch(0).to_sym
require_relative "../../spec/cases/higher_order/snake"

verification_ms = Probe.milliseconds { RTR.verify }
# The first call of each method writes its guard.
SnakeGame.play(100, SnakeGame.greedy)

ms = Array.new(5) do
  started = Process.clock_gettime(Process::CLOCK_PROCESS_CPUTIME_ID, :float_millisecond)
  SnakeGame.play(Integer(ARGV.fetch(1)), SnakeGame.greedy)
  Process.clock_gettime(Process::CLOCK_PROCESS_CPUTIME_ID, :float_millisecond) - started
end.min
Probe.report(ms:, verification_ms:, verdicts: RTR.results.map(&:verdict).tally.map { _1.reverse.join(" ") }.join(", "))
