# frozen_string_literal: true

require_relative "pool"

module RTR
  # Verifies a whole program as it is finally loaded, for the command line and the test frameworks.
  module Batch
    # Fewer subjects than this are done sooner than other processes can be started for them.
    WORTH_SHARING = 64
    # Unless they have taken so long already, as those of a large application do.
    SLOW_SECONDS = 3
    private_constant :WORTH_SHARING, :SLOW_SECONDS

    @before_fork = []
    @loaders = []

    class << self
      # The block loads what a child process could not, such as the schema of a database in memory.
      def before_fork(&block) = @before_fork << block

      def ready_to_fork = @before_fork.each(&:call)

      # The block loads what the program would otherwise load on demand.
      def loader(&block) = @loaders << block

      def load_rest = @loaders.each(&:call)

      # Call this before loading the program. From then on nothing is verified at a call, a definition or a label.
      def prepare = RTR.configuration.defer

      # All that can have a verdict. Raises an AnnotationError for any annotation that is malformed.
      def subjects(recorded: true)
        is_left = ->(subject) { !recorded && subject.verifiable? && subject.terms.recorded? }
        validated(method(:raise), &is_left).reject(&is_left)
      end

      # The same, as a Hash from each to its result, if that is already known.
      # The block is given each AnnotationError. If it returns, the subjects at fault are left out.
      def survey(effort = :audit, jobs: 1, &malformed)
        results = {}
        peeked = nil
        subjects = validated(malformed || method(:raise)) do |subject|
          peeked ||= peek_all(effort, jobs)
          subject.verifiable? && (results[subject] = known(subject, effort, peeked)) && covered?(subject)
        end
        subjects.to_h { |subject| [subject, results[subject]] }
      end

      # `dump` is :ir or :smt. A refutation is only returned, whatever `on_refuted` says.
      def verify(subject, dump: nil, effort: :audit)
        (known(subject, effort) unless dump) || subject.verification.prove(dump:, effort:)
      end

      # Yields each subject of a survey in order, with a proc that waits for its result, and gives what the block gives.
      def verify_all(survey, quiet: false, **settings, &block)
        Waiting.during(quiet:) { each_result(*plan(survey, **settings), &block) }
      end

      private

      def plan(survey, jobs: nil, dump: nil, effort: :audit)
        results = dump ? survey.transform_values { nil } : survey
        [results, jobs, proc { |subjects| prove_some(subjects, dump, effort) }]
      end

      def each_result(results, jobs, work)
        waiting = results.keys.reject(&results)
        pool = pool_for(waiting, jobs, &work)
        ready = []
        late = VM::Clock.seconds + SLOW_SECONDS
        results.map do |subject, result|
          pool ||= pool_for(waiting, cores, &work) if jobs.nil? && ready.empty? && VM::Clock.seconds > late
          yield subject, proc { result || (pool ? take(pool, subject) : next_result(waiting, ready, &work)) }
        end
      ensure
        pool&.stop
      end

      def known(subject, effort, peeked = {})
        standing = subject.verification.standing&.result
        return standing if standing && Runs.enough?(standing.verdict.name, standing.effort, effort)

        peeked.fetch(subject) { Prover.peek(subject, effort) }&.then { |result| Registry.record(result) }
      end

      # What the cache has for each subject, if several processes can look that up sooner than one.
      def peek_all(effort, jobs)
        shares = RTR.configuration.cache ? shares_of(Registry.subjects.select(&:verifiable?), jobs) : []
        pool = Pool.new(shares.zip, jobs: shares.size, singly: true) { |(some)| [some.map { Prover.peek(_1, effort) }] }
        shares.flat_map { |some| pool.take(some).then { Pool::Lost === _1 ? [] : some.zip(_1) } }.to_h
      ensure
        pool&.stop
      end

      def next_result(waiting, ready)
        waiting.shift(ready.concat(yield(waiting)).size) if ready.empty?
        ready.shift
      end

      # The results of the first few.
      def prove_some(subjects, dump, effort)
        Prover.drafts(subjects, dump:, effort:).zip(subjects).map do |draft, subject|
          subject.verification.prove(dump:, effort:, draft:)
        end
      end

      # The workers take turns at the subjects, so that results come in about the order that they are shown in.
      def shares_of(subjects, jobs)
        jobs = [jobs || (subjects.size < WORTH_SHARING ? 1 : cores), subjects.size].min
        return [] unless jobs > 1 && Process.respond_to?(:fork)

        ready_to_fork
        subjects.group_by.with_index { |_, index| index % jobs }.values
      end

      def pool_for(subjects, jobs)
        return if (shares = shares_of(subjects, jobs)).empty?

        Pool.new(shares, jobs: shares.size) do |some|
          yield some
        rescue AnnotationError => e
          [e]
        end
      end

      def take(pool, subject)
        outcome = pool.take(subject)
        raise outcome if AnnotationError === outcome
        return outcome unless Pool::Lost === outcome

        file, line = subject.location
        Result.from_report(Vocabulary.unknown("process-died", "the process that was verifying it died"),
                           subject: subject.label, file:, line:, ms: 0.0, cached: false)
      end

      def cores
        require "etc"
        Etc.nprocessors
      end

      # The block says which subjects are known to be well formed.
      def validated(malformed, &)
        Comments::Postponed.declare(&malformed)
        Registry.aliases.to_a.each { |name, annotation| sound?(malformed) { annotation.compile(name) } }
        faulty = Registry.ledgers.flat_map { |ledger| faulty_in(ledger, malformed, &) }
        Registry.subjects.select(&:verifiable?) - faulty
      end

      def faulty_in(ledger, malformed)
        return ledger.subjects unless sound?(malformed) { validate(ledger) }

        ledger.subjects.reject { |subject| sound?(malformed) { yield(subject) || subject.validate } }
      end

      def sound?(malformed)
        yield
        true
      rescue AnnotationError => e
        malformed.call(e)
        false
      end

      # Whether a known verdict shows all its signatures to be well formed. It says nothing of a trusted overload.
      def covered?(subject) = subject.terms.contracts.none?(&:trusted?)

      def validate(ledger)
        label = VM::Reflect.label(ledger.owner)
        stray = ledger.pending.find { |clause| clause.kind == :type }
        stray&.annotation&.reject("no method is defined after this signature", label)
        Check::State.of(ledger.owner).validate(label)
      end
    end
  end
end
