# frozen_string_literal: true

require "rtr"
require_relative "probe"

RTR::Batch.prepare

# Starts the solver, whose start-up is measured elsewhere.
RTR.property("warm up", '(Integer a, Integer b { b > a })') { |a, b| (3 * b) - (2 * a) > b }
warm_up = RTR::Batch.subjects.each { |subject| RTR::Batch.verify(subject) }

require File.expand_path(ARGV.shift)
results = (RTR::Batch.subjects - warm_up).map { |subject| RTR::Batch.verify(subject).to_h.slice(:verdict, :ms) }
Probe.report(results:, megabytes: [Process.pid, *Probe.solvers].sum { |pid| Probe.megabytes("VmHWM", pid) })
