# frozen_string_literal: true

# Requiring this records the process until it exits, into RTR_RECORD_OUT or the default file.

require_relative "../recorder"

begin
  RTR::Recorder.record_until_exit(RTR::Recorder::Settings.new)
rescue RTR::Recorder::Error => e
  RTR::Recorder.complain(e)
end
