# frozen_string_literal: true

require_relative "calls"

Probe.load_gem_if_asked
Probe.report(ms: Calls.best_time(Calls.loop_for(Calls::BareClock.new)))
