# frozen_string_literal: true

module RTR
  module Bugs
    # The campaigns on the calls of one class, each in a sandbox, and the confirmation of what they find.
    class Hunt
      # In lines run. A project's share for each of its methods is divided among its hunts.
      WORK_FOR_A_METHOD = { tests: 40_000, guess: 8000 }.freeze
      LEAST_WORK = { tests: 300_000, guess: 60_000 }.freeze
      MOST_WORK = 4_000_000
      MOST_SHARES = 4
      # A sandbox that is stopped, as by a call that writes a file, is followed by another.
      ROUNDS = 6
      SECONDS = 60
      SILENCE = 2
      private_constant :WORK_FOR_A_METHOD, :LEAST_WORK, :MOST_WORK, :MOST_SHARES, :ROUNDS, :SECONDS, :SILENCE

      class << self
        # What starts from an internal class is taken for misuse, so that is tried only if `all` is wanted.
        def of_tests(project, trees, all:)
          groups = trees.uniq.reject { |tree| setting?(tree) }.group_by { |tree| root(tree) }
          groups.reject! { |name, _| project.internal?(VM::ConstantPath.resolve(name)) } unless all
          weights = groups.transform_values { |group| Math.sqrt(group.size) }
          whole = project.sequences.size * WORK_FOR_A_METHOD[:tests] / weights.values.sum.clamp(1..)
          groups.sort_by { |name, group| [-group.size, name] }.flat_map do |name, group|
            shares(project, name, interleaved(group), (whole * weights[name]).clamp(..MOST_WORK * MOST_SHARES))
          end
        end

        def of_guesses(project, trees)
          tested = trees.to_h { |tree| [kind(tree) == :new ? :initialize : kind(tree), true] }
          open = project.targets.select { |target| project.open?(target) && !tested.key?(target.name) }
          open.group_by(&:owner).map do |owner, targets|
            new(project, :guess, VM::Reflect.label(owner), targets, targets.size * WORK_FOR_A_METHOD[:guess]) do |pairs|
              guesses = Guesses.new(project, owner)
              pairs.lazy.flat_map { |target, index| announce(index) && guesses.scripts(target).product([index]) }
            end
          end
        end

        # What the calls of one method, or the requests to one action, have in common.
        def kind(source)
          return source.name unless Array === source

          source.first == :request ? source.last : source.last.first
        end

        def of_trees(pairs)
          seeds = Seeds.new
          pairs.filter_map { |tree, index| seeds.script(tree)&.then { |script| [script, index] } }
        end

        private

        # One class often has most of the tests, and its work is then for several processes.
        def shares(project, name, trees, work)
          count = [(work / MOST_WORK).ceil, (trees.size / 20)].min.clamp(1..)
          trees.group_by.with_index { |_, index| index % count }.map do |share, own|
            new(project, :tests, "#{name} #{share + 1}", own, work / count) { |pairs| of_trees(pairs) }
          end
        end

        def announce(index) = Sandbox::Channel << [:at, index]

        # It would change what the runs after it do.
        def setting?(tree) = tree.first == :send && tree[1].first == :code && kind(tree).match?(/\w=\z/)

        def root((kind, first, *, last))
          return root(last[1].first) if kind == :send && last.first == :extend && last[1].any?
          return (kind == :code ? first : last)[/\A[[:upper:]][\w:]*/].to_s if %i[code request].include?(kind)

          first ? root(first) : ""
        end

        # One call of each method in turn, the shortest first, whatever order the tests ran in. There may be time for only some.
        def interleaved(trees)
          lists = trees.sort_by { _1.inspect.then { |text| [text.size, text] } }.group_by { kind(_1) }.values
          lists.flat_map { |list| list.each_with_index.to_a }.sort_by.with_index { |(_, turn), at| [turn, at] }.map(&:first)
        end
      end

      # The block runs in the sandbox. It takes pairs of a source and its index, and gives such pairs of scripts.
      def initialize(project, basis, name, sources, work, &scripts)
        @project = project
        @basis = basis
        @name = name
        @sources = sources
        @work = (2**Math.log2(work.clamp(LEAST_WORK.fetch(basis, 1)..MOST_WORK)).round).to_i
        @scripts = scripts
      end

      def label = "#{@name} (#{@basis})"

      # What its outcome depends on, beside the files that it runs.
      def given = [@work, @project.focus, @sources.map { |source| Array === source ? source : source.label }]

      # Whether its findings are free of the tests' values.
      def storable? = @basis == :guess

      # Its findings, and the files that it ran.
      def run
        messages = rounds(@sources.each_with_index.to_a, 0)
        finds = Search.told(messages, :found).group_by { |find| find[:cause] }.values
        findings = finds.filter_map do |alike|
          alike.reverse.partition { |find| !find[:excuse] }.flatten.uniq.lazy.filter_map { confirm(_1) }.first
        end
        [findings, Search.told(messages, :files).flatten.uniq]
      end

      private

      def rounds(pairs, round)
        outcome = campaign(pairs, round)
        return outcome.messages if !outcome.stopped || round == ROUNDS || outcome.messages.assoc(:files)

        stopper = Search.told(outcome.messages, :at).last&.then { |index| kind(@sources[index]) }
        rest = pairs.reject { |source, _| kind(source) == stopper }
        outcome.messages + (rest.empty? ? [] : rounds(rest, stopper ? round + 1 : [round + 3, ROUNDS].min))
      end

      def kind(source) = Hunt.kind(source)

      def silence = SILENCE + (3 * Sandbox.extra_seconds)

      def campaign(pairs, round)
        Sandbox.run(seconds: SECONDS, silence:) do |channel|
          Detours.install
          campaign = Campaign.new(@project, channel, basis: @basis, work: @work / (round < 3 ? 1 : 2), seed: "#{@name} #{round}")
          Replay::Session.open { campaign.run(@scripts.call(pairs).to_a) }
          nil
        end
      end

      # Earlier runs leave traces, so the line must do the same in a fresh sandbox.
      def confirm(find)
        find = find.merge(ruby: Libraries.with_requires(find[:ruby]))
        seen = Sandbox.run(seconds: silence * 2) { Replay::Session.open { _1.building { crash_of(find) } } }.value
        return unless seen

        ruby = Replay::Names.readable(find[:ruby])
        Finding.new(**seen, basis: find[:request] ? :request : @basis, request: find[:request], ruby:, confirmed: ruby == find[:ruby], excuse: find[:excuse])
      end

      def crash_of(find)
        RubyVM::InstructionSequence.compile(find[:ruby], Replay::Line::PATH, Replay::Line::PATH).eval
        nil
      rescue StandardError => e
        crash = Crash.of(e, @project)
        return unless crash&.cause == find[:cause]

        { **%i[file line exception].zip(crash.cause).to_h, message: crash.message, trace: crash.trace }
      end
    end
  end
end
