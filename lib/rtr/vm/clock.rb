# frozen_string_literal: true

module RTR
  module VM
    # For measuring spans of time. None of these is the time of day.
    module Clock
      def self.seconds = Process.clock_gettime(Process::CLOCK_MONOTONIC)

      def self.milliseconds = Process.clock_gettime(Process::CLOCK_MONOTONIC, :float_millisecond)

      def self.cpu_seconds = Process.clock_gettime(Process::CLOCK_PROCESS_CPUTIME_ID)
    end
  end
end
