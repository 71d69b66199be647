# frozen_string_literal: true

module RTR
  class Search
    # Runs methods that were just proved. A fork costs more than all the runs of a small method, so they share one.
    class Audit
      BUG = "this is a bug in rtr, so please report it"
      ARITHMETIC = %i[+ - * / % < <= > >= == != ! abs min max nil? zero? positive? negative?].freeze
      FEWEST_RUNS = 4
      MOST_STALLS = 2
      private_constant :BUG, :ARITHMETIC, :FEWEST_RUNS, :MOST_STALLS

      # How many sandboxes have run out of time at a subject of each class. Its instances may be too slow to make.
      def self.stalls = @stalls ||= ObjectSpace::WeakMap.new

      # Whether this sandbox is an audit's.
      singleton_class.attr_accessor :running
      singleton_class.alias_method :running?, :running

      # `proofs` are pairs of a World and the report that was reached in it.
      def initialize(proofs)
        @proofs = proofs
      end

      # Each report as the runs leave it.
      def reports
        heard = []
        heard.concat(hear(@proofs.drop(heard.size))) while heard.size < @proofs.size
        @proofs.zip(heard).map { |(world, report), messages| amended(world, report, messages) }
      end

      private

      def run(proofs)
        budgets = proofs.map { |world, _| Budget::AUDIT.within(world.subject.terms.seconds) }
        extra = Sandbox.extra_seconds
        Sandbox.run(seconds: budgets.sum(&:longest) + extra, silence: budgets.map(&:silence).max + extra) do |channel|
          Audit.running = true
          proofs.zip(budgets) { |(world, report), budget| audit(world.subject, report, budget, channel << [:next]) }
          nil
        end
      end

      # The messages about each subject, up to the one at which the sandbox was stopped.
      def hear(proofs)
        outcome = run(proofs)
        heard = outcome.messages.slice_before([:next]).to_a.then { |parts| parts.empty? ? [[]] : parts }
        note_stall(proofs[heard.size - 1].first.subject.owner) if outcome.stopped == Sandbox::OUT_OF_TIME
        heard
      end

      def note_stall(owner) = Audit.stalls[owner] = Audit.stalls[owner].to_i + 1

      # An audit should cost no more than its proof. One about plain arithmetic is cheap, and the least in doubt.
      def runs_for(subject, report)
        listing = RubyVM::InstructionSequence.of(subject.guard.original)&.then { |iseq| VM::Listing.new(iseq) }
        return Budget::AUDIT.runs if listing&.loops? || listing&.blocks? || trust(report).any?

        report[:self_contained] ? FEWEST_RUNS : FEWEST_RUNS * 2
      end

      def audit(subject, report, budget, channel)
        return if Search.obstacle(subject) || Audit.stalls[subject.owner].to_i >= MOST_STALLS

        Campaign.new(subject, Budget.new(**budget.to_h, runs: runs_for(subject, report)), channel).run do |campaign|
          next if report[:self_contained] && arithmetic?(campaign.reach)

          listed = report[:assumptions].to_a.map { _1[:code] }
          Premises.new(campaign).unlisted(listed).each { |code| channel << [:premise, code] }
        end
      end

      # Whether the code is plain arithmetic, to which no premise applies.
      def arithmetic?(reach) = reach.listings.all? { |listing| (listing.calls - ARITHMETIC).empty? }

      def amended(world, report, messages)
        runs = Search.told(messages, :runs).last || 0
        refutation = Search.confirm(world.subject, Search.told(messages, :found)) unless trusts_callees?(world)
        return refutation.merge(runs:, **overturned(report, refutation[:premises_broken])) if refutation

        unlisted = Search.told(messages, :premise)
        return report.merge(runs:) if unlisted.empty?

        assumptions = report[:assumptions].to_a + unlisted.map { |code| Vocabulary.premise(code) }
        bug = "a real run showed that the proof needs a premise which it had not listed: #{BUG}" if trust(report).empty?
        report.merge(runs:, assumptions:, bug:, keep_checks: true, self_contained: false, shown: [])
      end

      # What it assumes beyond premises.
      def trust(report) = report[:assumptions].to_a.reject { _1[:premise] }

      # Such a proof claims nothing of a run in which the callee breaks its own signature. An adapter's ghost method
      # has no verdict that could say so.
      def trusts_callees?(world)
        world.exchanges.any? do |question, (_, name), answer|
          next unless question == :method && answer && !Guard.hidden_name?(name)

          answer[:definition][:kind] == :declared || answer[:contracts].any? { _1[:modular] || _1[:trusted] }
        end
      end

      def overturned(report, premises_broken)
        others = trust(report) + report[:assumptions].to_a.select { premises_broken.include?(_1[:code]) }
        return { bug: "it had been proved, and this input meets every premise: #{BUG}" } if others.empty?

        { help: "it had been proved from assumptions, one of which is false: #{others.map { _1[:text] }.join("; ")}" }
      end
    end
  end
end
