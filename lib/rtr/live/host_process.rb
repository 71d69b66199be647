# frozen_string_literal: true

require "rbconfig"
require_relative "channel"

module RTR
  module Live
    # A process that loads the project and runs a Host. It leads a group, so that all that it starts ends with it.
    class HostProcess
      LIBRARY = File.expand_path("../..", __dir__)
      private_constant :LIBRARY

      # The files that have been saved since it was started.
      attr_reader :changed

      # The block is given this and each message, on another thread, and last of all nil.
      def initialize(root, arguments, ruby: nil, &listener)
        requests, asking = IO.pipe
        hearing, replies = IO.pipe
        @pid = Process.spawn(ruby || RbConfig.ruby, "-I", LIBRARY, File.expand_path("main.rb", __dir__), *arguments,
                             chdir: root, pgroup: true, in: File::NULL, out: :err, 3 => requests, 4 => replies)
        [requests, replies].each(&:close)
        @channel = Channel.new(hearing, asking)
        @changed = []
        Thread.new { listen(listener) }
      end

      def tell(message)
        @channel.tell(message)
      rescue Errno::EPIPE, IOError
        nil
      end

      def stop
        return if @stopped

        @stopped = true
        kill
        Process.detach(@pid)
      end

      private

      def kill
        Process.kill(:KILL, -@pid)
      rescue Errno::ESRCH, Errno::EPERM
        nil
      end

      def listen(listener)
        while (message = @channel.hear)
          listener.call(self, message)
        end
        listener.call(self, nil)
      ensure
        @channel.close
      end
    end
  end
end
