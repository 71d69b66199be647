# frozen_string_literal: true

module RTR
  module Bugs
    # Runs some calls that work, and then variations of those that went somewhere new. It is for a sandbox.
    #
    # It sends `[:at, index]` before each seed, and `[:files, paths]` once it is all but done.
    class Campaign
      Kept = Struct.new(:script, :classes)
      # What a Shrinker and Splices ask of a Generator.
      Source = Struct.new(:reach, :dice) do
        def self.for(seed) = Search::Reach.new(Object, 400).then { new(_1, Search::Dice.new(seed, _1.dictionary)) }

        def simplest = nil
      end
      FUEL = 100_000
      SIZES = [Search::Dice::SMALL, Search::Dice::MEDIUM, Search::Dice::MEDIUM, Search::Dice::LARGE].freeze
      HUGE = 2**32
      PATIENCE = 0.2
      MOST_STALLS = 6
      private_constant :Kept, :Source, :FUEL, :SIZES, :HUGE, :PATIENCE, :MOST_STALLS

      # `work` is in lines run, and `seed` decides the chances.
      def initialize(project, channel, basis:, work:, seed:)
        @project = project
        @channel = channel
        @work = work
        @source = Source.for(seed)
        @runner = Runner.new(project, @coverage = Search::Coverage.new(FUEL))
        @edges = Edges.new(texts = Texts.new(dice))
        @variations = Variations.new(dice, project, texts)
        @splices = Search::Splices.new(@runner, @source)
        @suspects = Suspects.new(@runner, @blame = Blame.new(project.surface, @runner, basis), @source, channel)
        @corpus, @pending, @urgent = Array.new(3) { [] }
        @tried, @explored = Array.new(2) { Hash.new(0) }
        @attempts = @last_novel = 0
      end

      # Takes pairs of a script and its index.
      def run(seeds)
        @coverage.watch(@project.sequences)
        seeds.each { |script, index| (@channel << [:at, index]) && sow(script) unless spent?(0.5) }
        @channel << [:at, nil]
        sown = @coverage.visited.intersect?(@project.wanted_sequences) ? @corpus.map(&:script) : []
        search(sown) if sown.any?
        @channel << [:files, @coverage.visited.map(&:path).uniq]
        overflow(sown)
      end

      private

      def dice = @source.dice

      def spent?(share) = @runner.work + (@attempts * Runner::WORK_OF_A_RUN) > @work * share

      def stale? = [@pending, @urgent, @splices].none?(&:any?) && @attempts > (@last_novel * 2) + 300

      # A crash that a test brings about itself is one that it expects.
      def sow(script)
        run = try(script)
        @suspects.settle(run.crash) if run&.crash
        return unless run&.returned?

        @variations.learn(script, run.classes.first)
        @blame.worked(script)
        note(script, run)
      end

      def search(sown)
        @source.reach.add(@runner.methods_run(sown.first(80)))
        commonest = sown.group_by { |script| script.message.name }.values.max_by(2, &:size)
        @urgent = sown.flat_map { |script| @edges.extremes(script, 0, 1) } +
                  commonest.flat_map { |scripts| @edges.words(scripts.min_by { _1.line.size }) }
        vary_rows(sown.select(&:rows))
        attempt { next_script } until spent?(1) || stale?
      end

      # Such runs are too costly to leave to chance, so each script's edges have their turns.
      def vary_rows(scripts)
        lists = scripts.map { |script| @edges.of_rows(script, @runner.names_read(script)) }
        attempt(&lists.rotate!.last.shift) until lists.delete_if(&:empty?).empty? || spent?(0.8)
      end

      # These go last, since they are the likeliest to stop the sandbox.
      def overflow(sown)
        stalls = 0
        dice.shuffle(sown.flat_map { |script| @edges.extremes(script, HUGE) }).each do |maker|
          break if spent?(1.2) || stalls == MOST_STALLS

          started = VM::Clock.seconds
          @runner.impatiently(PATIENCE) { attempt(&maker) }
          stalls += 1 if VM::Clock.seconds - started > PATIENCE
        end
      end

      def attempt
        @coverage.refuel
        dice.size = dice.pick(SIZES)
        script = Search::Runner.attempt { yield.tap(&:line) }
        run = try(script) or return
        run.crash ? @suspects.examine(script, run.crash) : note(script, run)
      end

      def try(script)
        @attempts += 1
        run = @runner.call(script) if script && (@tried[script.line] += 1) == 1
        run.tap { @blame.refused(script, run.refusal) if run&.refusal }
      end

      def next_script
        waiting = [@urgent, @pending].find { |makers| makers.any? && dice.chance?(0.5) }
        return waiting.delete_at(dice.below(waiting.size)).call if waiting
        return @splices.next_input if @splices.any? && dice.chance?(0.3)

        dice.pick(@corpus).then { |kept| @variations.vary(kept.script, kept.classes.to_a) }
      end

      def note(script, run)
        return unless (run.returned? || run.refusal) && @coverage.novel?(run.outcome)

        @corpus << Kept.new(script, run.classes)
        @last_novel = @attempts
        explore(script, run) if run.returned?
      end

      # The first few scripts of each method get all their edges tried.
      def explore(script, run)
        request = Request.in(script)
        count = (@explored[[request&.action || script.message.name, *run.outcome]] += 1)
        @pending.concat(@edges.of(script)) if count <= 3
        return if request

        @pending.concat(@variations.questions(script, run.classes)) if count <= 2
        @splices.study(script) if count <= 6 && !script.rows
      end
    end
  end
end
