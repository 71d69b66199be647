# frozen_string_literal: true

module RTR
  module Batch
    # Forked copies of the loaded program, which take turns at the subjects. Each has its own engine and solver.
    class Crew
      # `share` is the subjects whose results have yet to come down the pipe.
      Worker = Struct.new(:pid, :pipe, :share)
      private_constant :Worker

      def initialize(subjects, size, &work)
        @work = work
        @workers = []
        @taken = 0
        subjects.group_by.with_index { |_, index| index % size }.each_value { |share| @workers << start(share) }
      end

      # The next subject's result. A process that dies costs the subject that it was at, and another takes its place.
      def take(subject)
        turn = (@taken += 1).pred % @workers.size
        @workers[turn].share.shift
        outcome = receive(@workers[turn].pipe) || replace(turn, subject)
        Exception === outcome ? raise(outcome) : outcome
      end

      def dismiss = @workers.each { |worker| stop(worker) }

      private

      def start(share)
        reader, writer = IO.pipe(binmode: true)
        pid = fork do
          [reader, *@workers.map(&:pipe)].each(&:close)
          serve(share, writer)
        ensure
          # The program's `at_exit` hooks belong to the parent.
          exit!(true)
        end
        writer.close
        Worker.new(pid, reader, share)
      end

      def serve(share, pipe)
        share.each { |subject| pipe.write(Marshal.dump(@work.call(subject))) }
      rescue AnnotationError => e
        pipe.write(Marshal.dump(e))
      end

      # A result that was cut short is an ArgumentError.
      def receive(pipe)
        Marshal.load(pipe) # rubocop:disable Security/MarshalLoad -- it is from our own child.
      rescue EOFError, ArgumentError
        nil
      end

      def replace(turn, subject)
        stop(@workers[turn])
        @workers[turn] = start(@workers[turn].share)
        file, line = subject.location
        Result.from_report({ verdict: "unknown", reason: "the process that was verifying it died" },
                           subject: subject.label, file:, line:, ms: 0.0, cached: false)
      end

      def stop(worker)
        return if worker.pipe.closed?

        worker.pipe.close
        Process.kill(:KILL, worker.pid)
        Process.wait(worker.pid)
      rescue Errno::ESRCH, Errno::ECHILD
        nil
      end
    end
  end
end
