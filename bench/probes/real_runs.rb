# frozen_string_literal: true

require_relative "probe"
require_relative "small"
require "rtr/search"

# A whole search of a method that has many inputs and no bug, from the fork to the last message.
class Clock
  type '(Integer from, Integer to) -> Integer r { r >= 0 }'
  def between(from, to) = (to - from).abs
end

subject = RTR::Batch.subjects.last
times = Array.new(5) do
  runs = nil
  Probe.milliseconds { runs = RTR::Search.new(subject, RTR::Search::Budget::FULL).report[:runs] } / runs
end
Probe.report(microseconds: times.min * 1000)
