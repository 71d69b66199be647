# frozen_string_literal: true

require "rtr"
require_relative "probe"

VALUES = [1, 1.5, "a", :a, nil, [1], { a: 1 }, Object.new].freeze

def echo(value) = value

def call_many(count)
  index = 0
  echo(VALUES[(index += 1) & 7]) while index < count
end

RTR.record(out: nil) do
  call_many(1_000_000)
  before = Probe.megabytes("VmRSS")
  call_many(100_000_000)
  Probe.report(megabytes: Probe.megabytes("VmRSS") - before)
end
