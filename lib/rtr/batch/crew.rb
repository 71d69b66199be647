# frozen_string_literal: true

module RTR
  module Batch
    # Forked copies of the loaded program, which take turns at the subjects. Each has its own engine and solver.
    class Crew
      Worker = Struct.new(:pid, :pipe)
      private_constant :Worker

      def initialize(subjects, size, &)
        @workers = []
        @taken = 0
        shares = subjects.group_by.with_index { |_, index| index % size }
        @workers << start(shares[@workers.size], &) while @workers.size < size
      end

      # The next subject's result.
      def take(subject)
        pipe = @workers[(@taken += 1).pred % @workers.size].pipe
        outcome = Marshal.load(pipe) # rubocop:disable Security/MarshalLoad -- it is from our own child.
        Exception === outcome ? raise(outcome) : outcome
      rescue EOFError
        raise Error.new("the process that was verifying #{subject.label} died", subject: subject.label)
      end

      def dismiss
        @workers.each do |worker|
          worker.pipe.close
          Process.kill(:KILL, worker.pid)
          Process.wait(worker.pid)
        rescue Errno::ESRCH, Errno::ECHILD
          next
        end
      end

      private

      def start(share, &)
        reader, writer = IO.pipe(binmode: true)
        pid = fork do
          [reader, *@workers.map(&:pipe)].each(&:close)
          serve(share, writer, &)
        ensure
          # The program's `at_exit` hooks belong to the parent.
          exit!(true)
        end
        writer.close
        Worker.new(pid, reader)
      end

      def serve(share, pipe)
        share.each { |subject| pipe.write(Marshal.dump(yield(subject))) }
      rescue AnnotationError => e
        pipe.write(Marshal.dump(e))
      end
    end
  end
end
