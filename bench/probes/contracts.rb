# frozen_string_literal: true

# Reads a recording and prints it, as `rtr contracts` does: contracts.rb FILE FORMAT

require "rtr/recorder"
require_relative "probe"

path, format = ARGV
# What RBS declares by itself is read once, whatever the recording.
RTR::Recorder::Recording.load.render(format)
before = Probe.megabytes("VmRSS")
ms = Probe.cpu_milliseconds { RTR::Recorder::Recording.load(path).render(format) }
Probe.report(ms:, megabytes: Probe.megabytes("VmHWM") - before)
