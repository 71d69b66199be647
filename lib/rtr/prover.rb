# frozen_string_literal: true

require_relative "proof"
require_relative "runs"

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
    # The share of its time limit after which the engine is slow enough for a brief search to be worth its cost.
    SLOW = 0.04
    # Milliseconds for which results are held back, until their proofs are audited together.
    GROUP_MS = 1000
    # What is known of a subject before it is final. All the text of its result is in `report`.
    Draft = Struct.new(:world, :report, :cached, :ms)
    Overdue = Class.new(StandardError)
    Mispresumed = Class.new(StandardError)
    private_constant :SOLVER, :IDLE_WORKERS, :FAULTS, :GRACE, :SLOW, :GROUP_MS, :Draft, :Overdue, :Mispresumed

    class << self
      # Whether this thread is in the middle of a verification, in any of its Fibers.
      def busy? = Thread.current.thread_variable_get(:rtr_proving) || false

      # `effort` is one of Runs::EFFORTS, and `draft` is what `drafts` gave for this subject.
      def prove(subject, dump: nil, effort: :none, draft: nil)
        draft ||= drafts([subject], dump:, effort:).first
        draft.report = while_busy { Runs.screen(draft.report, draft.world) } unless draft.cached
        proof_of(draft).tap do |proof|
          Solver.mention_failure(proof.result)
          keep(draft, proof) unless dump || draft.cached
        end
      end

      # A draft for each of the first few subjects, so that their proofs can share an audit.
      def drafts(subjects, dump:, effort:)
        started = VM::Clock.milliseconds
        drafts = []
        subjects.each do |subject|
          drafts << draft_of(subject, dump, effort)
          break if effort != :audit || VM::Clock.milliseconds - started > GROUP_MS
        end
        drafts.tap { audit(drafts.select { |draft| Runs.audit?(draft.report, effort) }) }
      end

      # The result of an earlier run, if it still holds. No proof comes of this, so no check is dropped.
      def peek(subject, effort = :none)
        return unless cache

        started = VM::Clock.milliseconds
        report = while_busy { Runs.reuse(subject, cache.peek(World.new(subject)), effort) }
        return unless report

        result = result_of(report, subject, VM::Clock.milliseconds - started, cached: true)
        Check::Inventory.take(subject, result, keep_checks: report[:keep_checks]) unless report[:listed]
        result
      end

      private

      def cache = (Cache.current if RTR.configuration.cache)

      def draft_of(subject, dump, effort)
        started = VM::Clock.milliseconds
        subject.validate
        draft = while_busy { (recall(subject, effort) if cache && !dump) || afresh(subject, dump, effort) }
        draft.tap { draft.ms = VM::Clock.milliseconds - started }
      end

      def recall(subject, effort)
        world = World.new(subject)
        Runs.reuse(subject, cache.recall(world), effort)&.then { |report| Draft.new(world, report, true) }
      end

      def afresh(subject, dump, effort)
        world = World.new(subject)
        runs = Runs.new(subject, effort)
        report = report_on(world, dump) { runs.brief unless dump }
        Draft.new(world, runs.complete(report), false)
      end

      def audit(drafts)
        return if drafts.empty?

        started = VM::Clock.milliseconds
        reports = while_busy { Runs.audit(drafts.map { |draft| [draft.world, draft.report] }) }
        share = (VM::Clock.milliseconds - started) / drafts.size
        drafts.zip(reports) do |draft, report|
          draft.report = report
          draft.ms += share
        end
      end

      def keep(draft, proof)
        while_busy { cache.keep(draft.world, draft.report, proof.result) } if cache && proof.standing?
      end

      def proof_of(draft)
        world = draft.world
        result = result_of(draft.report, world.subject, draft.ms, cached: draft.cached)
        Proof.new(world.subject, result, world.log, keep_checks: draft.report[:keep_checks])
      end

      def result_of(report, subject, milliseconds, cached:)
        file, line = subject.location
        Result.from_report(report, subject: subject.label, file:, line:, ms: milliseconds.round(3), cached:)
      end

      def while_busy
        outer = busy?
        Thread.current.thread_variable_set(:rtr_proving, true)
        yield
      ensure
        Thread.current.thread_variable_set(:rtr_proving, outer)
      end

      # Within an epoch the engine reuses earlier answers. One may change with no hook firing, as by `private`.
      def report_on(world, dump, epoch = world.log.epoch, &)
        request = world.ask(:subject, [])
        return request[:obstacle] if request[:obstacle]

        Proposals.write_into(converse(world, request.merge(dump:, epoch:), &))
      rescue Mispresumed
        report_on(world, dump, nil, &)
      rescue Overdue
        Vocabulary.unknown("time-limit", "it was not decided within its time limit of #{world.subject.terms.seconds} s")
      rescue *FAULTS => e
        place = "#{e.class} at #{e.backtrace&.first}"
        Vocabulary.unknown("internal-error", "internal error: #{e.message[/.*/]} (#{place})")
      end

      # The block is called whenever a slow engine is silent. If it gives a report, the engine is stopped.
      def converse(world, request)
        limit = world.subject.terms.seconds * 1000
        slow = VM::Clock.milliseconds + (limit * SLOW)
        with_worker do |worker|
          worker.tell(request)
          listen(worker, world, VM::Clock.milliseconds + limit) do
            (yield if VM::Clock.milliseconds > slow)&.then { |report| return report }
          end
        end
      end

      def listen(worker, world, deadline)
        while true # rubocop:disable Style/InfiniteLoop -- `loop` would swallow a StopIteration sent to this thread.
          name, body = worker.poll
          return body if name == :report
          raise Overdue if !name && VM::Clock.milliseconds > deadline + GRACE
          next yield unless name
          raise Mispresumed unless worker.tell(world.ask(name, body))

          deadline = [deadline, VM::Clock.milliseconds].max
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
