# frozen_string_literal: true

# This is loaded into programs that use nothing else of the gem, so it requires no library that they would notice.
require "rbconfig"
require_relative "extension"
require_relative "errors"
require_relative "plain_type"
require_relative "recorder/recording"
require_relative "recorder/settings"
require_relative "recorder/types"

module RTR
  # Records the types that a running program's methods take and give.
  module Recorder
    # A recording cannot be made, read or written, or a query is malformed.
    class Error < RTR::Error; end

    class << self
      def record(settings)
        tracer = start(settings)
        begin
          yield
        ensure
          tracer.stop
          recording = Recording.new(tracer.recording)
          recording.save(settings.out) if settings.out
        end
        recording
      end

      # Tracing goes on after the save, since other exit hooks may run later. The journal keeps what they add.
      def record_until_exit(settings)
        alarm = Settings.variable(Settings::ALARM)
        tracer = start(settings, alarm)
        at_exit do
          tracer.recording.save(settings.out)
        rescue Error => e
          Native::Tracer.alarm(alarm, e.message)
          complain(e)
        end
      end

      def complain(error)
        $stderr.puts "rtr: #{error.message}" # rubocop:disable Style/StderrPuts -- `warn` is silent under -W0.
      end

      private

      def start(settings, alarm = nil)
        Recording.check(settings.out) if settings.out
        Native::Tracer.start(settings.selection, settings.out, alarm, settings.attributes?)
      end
    end
  end
end
