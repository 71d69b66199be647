# frozen_string_literal: true

# The first two verifications of a process may switch threads at any call that the extension makes into Ruby.
require "rtr"
require_relative "../assertions"
extend Assertions

class Pair
  extend RTR::Annotate

  type '(Integer) -> Integer'
  def left(x) = x

  type '(Integer) -> Integer'
  def right(x) = x
end

# A deadlock would hold the GVL, so only the kernel could end it.
watchdog = spawn("sleep 60; kill -9 #{Process.pid}", pgroup: true, %i[out err] => File::NULL)
TracePoint.new(:c_call) { |call| sleep 0.3 if call.method_id == :const_get && call.path.end_with?("prover.rb") }.enable
results = %i[left right].map { |name| Thread.new { Pair.new.public_send(name, 1) } }.map(&:value)
Process.kill(:KILL, -watchdog)
same [1, 1], results
