# frozen_string_literal: true

module RTR
  module Batch
    # Forked copies of the loaded program, which take turns at the subjects. Each has its own engine and solver.
    class Crew
      # `share` is the subjects whose results have yet to come down the pipe. A `careful` one takes them singly.
      Worker = Struct.new(:pid, :pipe, :share, :careful)
      private_constant :Worker

      # The block is given subjects, and gives the results of the first few.
      def initialize(subjects, size, &work)
        @work = work
        @workers = []
        @taken = 0
        subjects.group_by.with_index { |_, index| index % size }.each_value { |share| @workers << start(share) }
      end

      # The next subject's result. A process that dies costs the subject that it was at, and another takes its place.
      def take(subject)
        turn = (@taken += 1).pred % @workers.size
        outcome = receive(@workers[turn].pipe) || retry_singly(turn)
        @workers[turn].share.shift
        outcome ||= replace(turn, subject)
        Exception === outcome ? raise(outcome) : outcome
      end

      def dismiss = @workers.each { |worker| stop(worker) }

      private

      def start(share, careful: false)
        reader, writer = IO.pipe(binmode: true)
        pid = fork do
          [reader, *@workers.map(&:pipe)].each(&:close)
          serve(share, writer, careful)
        ensure
          # The program's `at_exit` hooks belong to the parent.
          exit!(true)
        end
        writer.close
        Worker.new(pid, reader, share, careful)
      end

      def serve(share, pipe, careful)
        until share.empty?
          results = @work.call(careful ? share.first(1) : share)
          share.shift(results.size)
          pipe.write(*results.map { |result| Marshal.dump(result) })
        end
      rescue AnnotationError => e
        pipe.write(Marshal.dump(e))
      end

      # A result that was cut short is an ArgumentError.
      def receive(pipe)
        Marshal.load(pipe) # rubocop:disable Security/MarshalLoad -- it is from our own child.
      rescue EOFError, ArgumentError
        nil
      end

      # The process may have died at a later subject than the one whose result was awaited.
      def retry_singly(turn) = (receive(restart(turn).pipe) unless @workers[turn].careful)

      def restart(turn)
        stop(@workers[turn])
        @workers[turn] = start(@workers[turn].share, careful: true)
      end

      def replace(turn, subject)
        restart(turn)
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
