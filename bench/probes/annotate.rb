# frozen_string_literal: true

require "rtr"
require_relative "probe"

methods = Array.new(100) { |index| <<~RUBY }.join
  type '(Integer x { x > #{index} }) -> Integer r { r > x }'
  def m#{index}(x) = x + 1
RUBY
source = Array.new(100) { |index| "class Annotated#{index}\nextend RTR::Annotate\n#{methods}end\n" }.join
program = RubyVM::InstructionSequence.compile(source)

GC.start
before = Probe.megabytes("VmRSS")
ms = Probe.milliseconds { program.eval }
GC.start
Probe.report(ms:, megabytes: Probe.megabytes("VmRSS") - before)
