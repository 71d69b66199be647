# frozen_string_literal: true

# The other ways to check the argument of Clock#tick, each against the bare method.
require_relative "calls"

# With guard clauses.
class GuardedClock
  def tick(second)
    raise ArgumentError unless second.is_a?(Integer) && second >= 0 && second < 60

    second == 59 ? 0 : second + 1
  end
end

# With contracts.ruby.
def contracted_clock
  require "contracts"
  Class.new do
    include Contracts::Core

    Contract Contracts::And[Integer, 0...60] => Integer
    def tick(second) = second == 59 ? 0 : second + 1
  end.new
rescue LoadError
  nil
end

def ratio(clock, rounds)
  loops = [Calls::BareClock.new, clock].map { |timed| Calls.loop_for(timed, rounds) }
  bare_ms, checked_ms = Array.new(3) { loops.map { |calls| Calls.best_time(calls) } }.transpose.map(&:min)
  checked_ms / bare_ms
end

Probe.report(clauses: ratio(GuardedClock.new, Calls::ROUNDS), contracts: contracted_clock&.then { ratio(_1, 1000) })
