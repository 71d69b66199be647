# frozen_string_literal: true

require_relative "problem"

module RTR
  module CLI
    # The report's own handle on standard output.
    module Output
      # From here on, what the loaded program and its subprocesses print goes to standard error instead.
      def self.claim
        $stdout.flush.dup.extend(self).tap do |out|
          out.sync = true
          $stdout.reopen($stderr)
          $stdout.sync = true
        end
      end

      def self.borrow
        out = claim
        yield out
      ensure
        $stdout.flush.reopen(out) && out.close if out
      end

      def write(*)
        super
      rescue SystemCallError => e
        raise Errno::EPIPE === e ? e : Problem.new("standard output: #{e.class.new.message}")
      end
    end
  end
end
