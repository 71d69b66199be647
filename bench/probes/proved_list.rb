# frozen_string_literal: true

require "rtr"
require_relative "calls"

# One proved method that passes a list to another.
class Relay
  extend RTR::Annotate

  type '(Array<Integer>) -> Integer'
  def count(numbers) = numbers.size

  type '(Array<Integer>, Integer) -> nil'
  def repeat(numbers, rounds)
    rounds.times { count(numbers) }
    nil
  end
end

ROUNDS = 1_000_000

# The outer call comes from here, so it walks the list once. That is measured apart, and taken off.
def nanoseconds(numbers)
  relay = Relay.new
  once, often = [0, ROUNDS].map { |rounds| Calls.best_time(-> { relay.repeat(numbers, rounds) }) }
  (often - once) * 1e6 / ROUNDS
end

short_ns, long_ns = Array.new(3) { [[1], [1] * 100_000].map { nanoseconds(_1) } }.transpose.map(&:min)
Probe.report(short_ns:, long_ns:, verdicts: RTR.results.map(&:verdict).uniq.join(", "))
