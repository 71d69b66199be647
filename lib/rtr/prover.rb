# frozen_string_literal: true

require_relative "proof"
require_relative "runs"
require_relative "waiting"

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
    # Seconds that a first call waits for the engine.
    PATIENCE = 0.2
    # Milliseconds for which results are held back, until their proofs are audited together.
    GROUP_MS = 1000
    # What is known of a subject before it is final. All the text of its result is in `report`.
    Draft = Struct.new(:world, :report, :cached, :ms)
    Overdue = Class.new(StandardError)
    Mispresumed = Class.new(StandardError)
    private_constant :SOLVER, :IDLE_WORKERS, :FAULTS, :GRACE, :PATIENCE, :GROUP_MS, :Draft, :Overdue, :Mispresumed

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
        draft = Waiting.during do
          while_busy { (recall(subject, effort) if cache && !dump) || afresh(subject, dump, effort) }
        end
        draft.tap { draft.ms = VM::Clock.milliseconds - started }
      end

      def recall(subject, effort)
        world = World.new(subject)
        Runs.reuse(subject, cache.recall(world), effort)&.then { |report| Draft.new(world, report, true) }
      end

      def afresh(subject, dump, effort)
        world = World.new(subject)
        runs = Runs.new(subject, effort)
        patience = PATIENCE if effort == :brief && !subject.terms.own_timeout?
        report = report_on(world, { dump:, patience: }) { runs.brief unless dump }
        Draft.new(world, Model.reviewed(subject, runs.complete(report), effort), false)
      end

      def audit(drafts)
        return if drafts.empty?

        started = VM::Clock.milliseconds
        reports = while_busy { Runs.audit(drafts.map { |draft| [draft.world, draft.report] }) }
        share = (VM::Clock.milliseconds - started) / drafts.size
        drafts.zip(reports) do |draft, report|
          draft.report = while_busy { Model.reviewed(draft.world.subject, report, :audit) }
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
        result = Result.from_report(report, subject: subject.label, file:, line:, ms: milliseconds.round(3), cached:)
        Typed.qualify(subject.property_name ? PropertyWording.apply(result) : result, subject)
      end

      def while_busy
        outer = busy?
        Thread.current.thread_variable_set(:rtr_proving, true)
        yield
      ensure
        Thread.current.thread_variable_set(:rtr_proving, outer)
      end

      # Within an epoch the engine reuses earlier answers. One may change with no hook firing, as by `private`.
      def report_on(world, options, epoch = world.log.epoch, &)
        request = world.ask(:subject, [])
        return request[:obstacle] if request[:obstacle]

        converse(world, request.merge(**options, epoch:), &)
      rescue Mispresumed
        report_on(world, options, nil, &)
      rescue Overdue
        Vocabulary.unknown("time-limit", "it was not decided within its time limit of #{world.subject.terms.seconds} s")
      rescue *FAULTS => e
        place = "#{e.class} at #{e.backtrace&.first}"
        Vocabulary.unknown("internal-error", "internal error: #{e.message[/.*/]} (#{place})")
      end

      # The block makes the brief search, when the engine asks for it. If it gives a report, that one stands.
      def converse(world, request)
        found = nil
        report = with_worker do |worker|
          worker.tell(request)
          listen(worker, world, VM::Clock.milliseconds + (world.subject.terms.seconds * 1000)) { found = yield }
        end
        found || Proposals.write_into(report)
      end

      def listen(worker, world, deadline)
        while true # rubocop:disable Style/InfiniteLoop -- `loop` would swallow a StopIteration sent to this thread.
          Waiting.working_on(world.subject)
          name, body = worker.poll
          return body if name == :report
          raise Overdue if !name && VM::Clock.milliseconds > deadline + GRACE
          next unless name
          raise Mispresumed unless worker.tell(name == :search ? !yield.nil? : world.ask(name, body))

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
