# frozen_string_literal: true

require_relative "probe"

Probe.report(ms: Probe.milliseconds { require "rtr" }, solvers: Probe.solvers.size)
