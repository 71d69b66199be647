# frozen_string_literal: true

# Requiring this records the process until it exits, into RTR_RECORD_OUT or the default file.
# A program that cannot be recorded still runs: it may be another Ruby, started by the one that is.

begin
  require_relative "../recorder"
  RTR::Recorder.record_until_exit(RTR::Recorder::Settings.new)
rescue LoadError, StandardError => e
  $stderr.puts "rtr: this process is not recorded: #{e.message}" # rubocop:disable Style/StderrPuts -- even under -W0.
end
