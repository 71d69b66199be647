# frozen_string_literal: true

module RTR
  class Pool
    # A forked process that sends values back. Unlike a sandbox it is not sealed, so it may start a solver.
    class Worker
      # The block's value, or nil if the process died.
      def self.value
        worker = new { |reply| reply.call(yield) }
        worker.receive { nil }
      ensure
        worker&.stop
      end

      # It closes the pipes of its `siblings`, so that each learns when the parent has gone.
      def initialize(siblings = [])
        @reader, writer = IO.pipe(binmode: true)
        @pid = Process.fork do
          [self, *siblings].each { |worker| worker.to_io.close }
          yield ->(value) { writer.write([(data = Marshal.dump(value)).bytesize].pack("N"), data) }
        ensure
          # The program's `at_exit` hooks belong to the parent.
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

      # The next value, or the block's once there is no more.
      def receive
        size = @reader.read(4)&.unpack1("N")
        data = size && @reader.read(size)
        data && data.bytesize == size ? Marshal.load(data) : yield # rubocop:disable Security/MarshalLoad -- it is our own.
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
