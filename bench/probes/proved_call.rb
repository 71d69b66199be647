# frozen_string_literal: true

require_relative "calls"
require_relative "small"

bare, proved = [Calls::BareClock.new, Clock.new].map { |clock| Calls.loop_for(clock).tap(&:call) }
bare_ms, proved_ms = Array.new(3) { [Calls.best_time(bare), Calls.best_time(proved)] }.transpose.map(&:min)

before = GC.stat(:total_allocated_objects)
proved.call
allocations = (GC.stat(:total_allocated_objects) - before).fdiv(Calls::ROUNDS * Calls::UNROLLED).round(2)
Probe.report(ratio: proved_ms / bare_ms, allocations:, verdict: RTR.results.first.verdict)
