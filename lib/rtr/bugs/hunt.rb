# frozen_string_literal: true

module RTR
  module Bugs
    # The campaigns on the calls of one class, each in a sandbox, and the confirmation of what they find.
    class Hunt
      # `seed` is a tree or a method to make scripts of, and `key` stands for it in the cache.
      # If one stops the sandbox, all of its `kind` are left out.
      Source = Struct.new(:kind, :key, :seed)
      # A sandbox that is stopped, as by a call that writes a file, is followed by another.
      ROUNDS = 6
      SECONDS = 60
      SILENCE = 2
      # Much of Rails is loaded for it.
      FIRST_REQUEST = 12
      private_constant :ROUNDS, :SECONDS, :SILENCE, :FIRST_REQUEST

      # The block runs in each sandbox, and gives what makes `scripts` of a seed.
      def initialize(project, basis, name, sources, work, &maker)
        @project = project
        @basis = basis
        @name = name
        @sources = sources
        @work = work
        @maker = maker
      end

      def label = "#{@name} (#{@basis})"

      # What its outcome depends on, beside the files that it runs.
      def given = [@work, @project.focus, @sources.map(&:key)]

      # Whether its findings are free of the tests' values.
      def storable? = @basis == :guess

      # Its findings, and the files that it ran.
      def run
        messages = rounds(@sources.each_index.to_a, 0)
        findings = Search.told(messages, :found).group_by { |find| find[:cause] }.filter_map do |_, alike|
          alike.reverse.partition { |find| !find[:excuse] }.flatten.uniq.lazy.filter_map { confirm(_1) }.first
        end
        [findings, Search.told(messages, :files).flatten.uniq]
      end

      private

      # A stop in the midst of the search has cost more than one at a seed, so it counts for more rounds.
      def rounds(indices, round)
        outcome = campaign(indices, round)
        return outcome.messages if !outcome.stopped || round >= ROUNDS || outcome.messages.assoc(:files)

        stopper = Search.told(outcome.messages, :at).last&.then { |index| @sources[index].kind }
        rest = indices.reject { |index| @sources[index].kind == stopper }
        return outcome.messages if rest.empty?

        outcome.messages + rounds(rest, round + (stopper ? 1 : ROUNDS / 2))
      end

      def silence = SILENCE + [3 * Sandbox.extra_seconds, requests? ? FIRST_REQUEST : 0].max

      def requests? = @sources.any? { |source| Array === source.seed && source.seed.first == :request }

      def campaign(indices, round)
        settings = { basis: @basis, work: round < ROUNDS / 2 ? @work : @work / 2, seed: "#{@name} #{round}" }
        Sandbox.run(seconds: SECONDS, silence:) do |channel|
          Detours.install
          Replay::Session.open { Campaign.new(@project, channel, **settings).run(seeds(indices, channel)) }
          nil
        end
      end

      def seeds(indices, channel)
        maker = @maker.call
        indices.flat_map { |index| (channel << [:at, index]) && maker.scripts(@sources[index].seed).product([index]) }
      end

      # Earlier runs leave traces, so the line must do the same in a fresh sandbox.
      def confirm(find)
        line = Libraries.with_requires(find[:ruby])
        outcome = Sandbox.run(seconds: silence * 2) { Replay::Session.open { _1.building { crash_of(line, find) } } }
        return unless outcome.value

        ruby = Replay::Names.readable(line)
        Finding.new(**outcome.value, **find.slice(:request, :excuse), ruby:, confirmed: ruby == line,
                                                                      basis: find[:request] ? :request : @basis)
      end

      def crash_of(line, find)
        Search::Opaque.compiled(line).value
        nil
      rescue StandardError => e
        crash = Crash.of(e, @project)
        return unless crash&.cause == find[:cause]

        { **%i[file line exception].zip(crash.cause).to_h, message: crash.message, trace: crash.trace }
      end
    end
  end
end
