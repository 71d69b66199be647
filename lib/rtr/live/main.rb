# frozen_string_literal: true

# The program that a HostProcess runs.
require_relative "host"

RTR::Live::Host.start(ARGV) if $PROGRAM_NAME == __FILE__
