# frozen_string_literal: true

require "io/wait"

module RTR
  module Infer
    # A forked process that sends values back. It runs none of the program's exit hooks.
    class Child
      # The block's value, or nil if the child died or took too long.
      def self.value(seconds = nil)
        child = new { |send| send.call(yield) }
        child.receive if child.to_io.wait_readable(seconds)
      ensure
        child&.stop
      end

      def initialize
        @reader, writer = IO.pipe(binmode: true)
        @pid = Process.fork do
          @reader.close
          yield ->(value) { writer.write([(data = Marshal.dump(value)).bytesize].pack("N"), data) }
        ensure
          Process.exit!(true)
        end
        writer.close
      end

      def to_io = @reader

      # How many more megabytes it holds than this process, or 0 where the system does not tell.
      def growth
        [@pid, Process.pid].map { |pid| File.read("/proc/#{pid}/status")[/^VmRSS:\s*(\d+)/, 1].to_i / 1024 }.reduce(:-)
      rescue SystemCallError
        0
      end

      # Nil once there is no more.
      def receive
        size = @reader.read(4)&.unpack1("N")
        data = size && @reader.read(size)
        Marshal.load(data) if data&.bytesize == size && data # rubocop:disable Security/MarshalLoad -- it is our own.
      end

      def stop
        @reader.close
        Process.kill(:KILL, @pid)
        Process.wait(@pid)
      rescue Errno::ESRCH, Errno::ECHILD
        nil
      end
    end
  end
end
