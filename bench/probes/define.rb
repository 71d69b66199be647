# frozen_string_literal: true

require_relative "probe"

methods = Array.new(100) { |index| "def m#{index}(x) = x + #{index}\n" }.join
source = Array.new(100) { |index| "class Plain#{index}\n#{methods}end\n" }.join

Probe.load_gem_if_asked
Probe.report(ms: Probe.milliseconds { RubyVM::InstructionSequence.compile(source).eval })
