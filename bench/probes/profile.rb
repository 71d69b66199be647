# frozen_string_literal: true

# Profiles every file in some directories, and fails unless the RBS parses.

require_relative "probe"
require "rtr/profiler"

files = ARGV.flat_map { |directory| Dir.glob("**/*.rb", base: directory).map { |name| File.join(directory, name) } }
started = Process.clock_gettime(Process::CLOCK_MONOTONIC, :float_millisecond)
profile = RTR::Profiler.new(files, signatures: []).profile
ms = Process.clock_gettime(Process::CLOCK_MONOTONIC, :float_millisecond) - started
megabytes = Probe.megabytes("VmHWM")

require "rbs"
RBS::Parser.parse_signature(profile[:rbs])
Probe.report(ms:, megabytes:, methods: profile[:rbs].scan(/^ *def /).size, errors: profile[:errors].size)
