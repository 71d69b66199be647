# frozen_string_literal: true

require_relative "uses"

%w[budget dice dictionary scalars expression message instance record input pins reach coverage shrinker
   generator collections callables evidence messages objects receivers calls examples runner blame last_line
   suspects shared_state splices edges campaign premises audit].each { |name| require_relative "search/#{name}" }

module RTR
  # Looks for a violation by running the real method, in a sandbox. See docs/runs.md.
  class Search
    # A sandbox that is stopped, or whose find does not reproduce, is followed by another with other inputs.
    ROUNDS = 3
    private_constant :ROUNDS

    class << self
      # Why the method is not to be run at all, or nil.
      def obstacle(subject)
        return "it is not defined" unless subject.guard

        reals = subject.terms.contracts.any? { |contract| contract.options[:floats] == :real }
        "its contract is about reals, and a run has Floats" if reals
      end

      # The report of the last of a campaign's finds whose line shows the same violation in a fresh sandbox.
      def confirm(subject, finds)
        finds.uniq.reverse_each do |find|
          violation = Replay.confirm(subject, find[:ruby], overload: find[:overload])
          next unless violation&.kind == find[:kind] && !needs_other_settings?(subject, find)

          return { verdict: "refuted", **violation.facts, assumptions: [], overload_run: find[:overload],
                   **find.slice(:marks, :constants_read, :premises_broken),
                   counterexample: { **find.slice(:inputs, :ruby), confirmed: true } }
        end
        nil
      end

      # The bodies of the messages of one kind.
      def told(messages, kind) = messages.filter_map { |name, body| body if name == kind }

      private

      # A call that prepares an object may also change what all objects share.
      def needs_other_settings?(subject, find)
        find[:prepared] && Replay.attempt do |session|
          shared = SharedState.new(subject)
          line = Replay::Line.new(subject, session, Replay::Trial.new(subject, session, find[:overload]))
          line.run(find[:ruby]) { |*call| shared.restore(*call) }.clean?
        end.value
      end
    end

    # `examples` are the solver's.
    def initialize(subject, budget, examples = [])
      @subject = subject
      @budget = budget
      @examples = examples
      @runs = 0
    end

    # What it adds to a report: `runs`, and either a refutation or the files that were run.
    def report
      obstacle = Search.obstacle(@subject)
      return { runs: 0, why_no_runs: obstacle } if obstacle

      World::Inferred.prepare(@subject.owner) if @budget.thorough
      search(0).merge(runs: @runs)
    end

    private

    def search(round)
      outcome = run(round)
      reject_malformed(outcome) unless @budget.equal?(Budget::BRIEF)
      @runs += Search.told(outcome.messages, :runs).last || 0
      finds = Search.told(outcome.messages, :found)
      Search.confirm(@subject, finds) || (last?(round, outcome, finds) ? summary(outcome) : search(round + 1))
    end

    # Some mistakes in a contract show only when it is run. A first call leaves them to its own checks.
    def reject_malformed(outcome)
      problem, place = outcome.messages.grep(Hash).first&.fetch(:malformed)
      raise AnnotationError.new(problem, **place) if problem
    end

    def run(round)
      budget = @budget.within(@subject.terms.seconds, @runs)
      @deadline ||= Sandbox.extra_seconds + VM::Clock.seconds + budget.longest
      Sandbox.run(seconds: @deadline - VM::Clock.seconds, silence: budget.silence + Sandbox.extra_seconds) do |channel|
        Campaign.new(@subject, budget, channel, round:, examples: @examples).run.obstacle
      end
    end

    def last?(round, outcome, finds)
      return true if round == ROUNDS - 1 || @budget.equal?(Budget::BRIEF) || VM::Clock.seconds > @deadline - 0.1

      outcome.stopped ? @runs > @budget.runs / 2 : finds.empty?
    end

    def summary(outcome)
      why = outcome.value || "a run was stopped, as #{outcome.stopped}" if @runs.zero?
      { why_no_runs: why, files_run: Search.told(outcome.messages, :files).last }
    end
  end
end
