# frozen_string_literal: true

require "rtr"
require_relative "probe"

Probe.report(solvers: Probe.solvers.size)
