# frozen_string_literal: true

require "rtr"
require_relative "probe"

RTR::Batch.prepare

# Waits for the solver, whose start-up is measured elsewhere. A linear claim would not need it.
RTR.property("warm up", '(Integer a, Integer b { b > a })') { |a, b| (b - a) * (b - a) >= 1 }
warm_up = RTR::Batch.subjects.each { |subject| RTR::Batch.verify(subject) }

require File.expand_path(ARGV.shift)
# The audit is measured in bench/scale.rb, where proofs share a sandbox as they do in `rtr verify`.
results = (RTR::Batch.subjects - warm_up).map { RTR::Batch.verify(_1, effort: :full).to_h.slice(:verdict, :ms) }
Probe.report(results:, megabytes: [Process.pid, *Probe.solvers].sum { |pid| Probe.megabytes("VmHWM", pid) })
