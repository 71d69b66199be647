# frozen_string_literal: true

require_relative "proof"

module RTR
  # Hands a subject to the engine on a native thread, and answers its questions on this one.
  module Prover
    SOLVER = File.expand_path("solver/rtr-solver", __dir__)
    # Each idle worker keeps a solver process.
    IDLE_WORKERS = 4
    # What a bug of ours raises. Anything else, such as a timeout, is the program's business.
    FAULTS = [NameError, TypeError, ArgumentError, IndexError, EncodingError, ThreadError, VM::Ids::Gone].freeze
    # Milliseconds past its time limit for which the engine may be silent, as it is in the middle of one long step.
    GRACE = 1000
    Overdue = Class.new(StandardError)
    Mispresumed = Class.new(StandardError)
    private_constant :SOLVER, :IDLE_WORKERS, :FAULTS, :GRACE, :Overdue, :Mispresumed

    class << self
      # Whether this thread is in the middle of a verification, in any of its Fibers.
      def busy? = Thread.current.thread_variable_get(:rtr_proving) || false

      def prove(subject, dump: nil)
        started = now
        subject.validate
        (recall(subject, started) if cache && !dump) || prove_afresh(subject, started, dump)
      end

      # The result of an earlier run, if it still holds. No proof comes of this, so no check is dropped.
      def peek(subject)
        return unless cache

        started = now
        report = while_busy { cache.peek(World.new(subject)) }
        return unless report

        result = result_of(report, subject, started, cached: true)
        Check::Inventory.take(subject, result, keep_checks: report[:keep_checks]) unless report[:listed]
        result
      end

      private

      def cache = (Cache.current if RTR.configuration.cache)

      def recall(subject, started)
        world = World.new(subject)
        report = while_busy { cache.recall(world) }
        report && proof_of(report, world, started, cached: true)
      end

      def prove_afresh(subject, started, dump)
        world = World.new(subject)
        report = while_busy { Secrets.screen(report_on(world, dump), world) }
        proof_of(report, world, started, cached: false).tap do |proof|
          Solver.mention_failure(proof.result)
          while_busy { cache.keep(world, report, proof.result) } if cache && !dump && proof.standing?
        end
      end

      def proof_of(report, world, started, cached:)
        result = result_of(report, world.subject, started, cached:)
        Proof.new(world.subject, result, world.log, keep_checks: report[:keep_checks])
      end

      def result_of(report, subject, started, cached:)
        file, line = subject.location
        Result.from_report(report, subject: subject.label, file:, line:, ms: (now - started).round(3), cached:)
      end

      def now = Process.clock_gettime(Process::CLOCK_MONOTONIC, :float_millisecond)

      def while_busy
        outer = busy?
        Thread.current.thread_variable_set(:rtr_proving, true)
        yield
      ensure
        Thread.current.thread_variable_set(:rtr_proving, outer)
      end

      # Within an epoch the engine presumes its earlier answers. One can still change unheard, as by `private`.
      def report_on(world, dump, epoch = world.log.epoch)
        request = world.ask(:subject, [])
        return { verdict: "unknown", reason: request[:obstacle] } if request[:obstacle]

        with_worker { |worker| converse(worker, world, request.merge(dump:, epoch:)) }
      rescue Mispresumed
        report_on(world, dump, nil)
      rescue Overdue
        { verdict: "unknown", reason: "it was not decided within its time limit of #{world.subject.terms.seconds} s" }
      rescue *FAULTS => e
        { verdict: "unknown", reason: "internal error: #{e.message[/.*/]} (#{e.class} at #{e.backtrace&.first})" }
      end

      def converse(worker, world, request)
        worker.tell(request)
        deadline = now + (world.subject.terms.seconds * 1000)
        while true # rubocop:disable Style/InfiniteLoop -- `loop` would swallow a StopIteration sent to this thread.
          name, body = worker.poll
          return body if name == :report
          raise Overdue if !name && now > deadline + GRACE
          next unless name
          raise Mispresumed unless worker.tell(world.ask(name, body))

          deadline = [deadline, now].max
        end
      end

      # However the block is left early, the engine and its solver are stopped.
      def with_worker
        worker = idle.pop || Native::Worker.start(SOLVER)
        yield(worker).tap do
          finished = worker
          worker = nil
          idle.size < IDLE_WORKERS ? idle.push(finished) : finished.stop
        end
      ensure
        worker&.stop
      end

      # A forked child has none of its parent's threads.
      def idle
        @idle = [] unless @pid == Process.pid
        @pid = Process.pid
        @idle
      end
    end
  end
end
