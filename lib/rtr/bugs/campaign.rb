# frozen_string_literal: true

module RTR
  module Bugs
    # Runs some calls that work, and then variations of those that went somewhere new. It is for a sandbox.
    #
    # It sends `[:at, index]` before each seed, `[:found, find]` for each crash, and `[:files, paths]` once it is all but done.
    class Campaign
      Kept = Struct.new(:script, :classes)
      # What a Shrinker and Splices ask of a Generator.
      Source = Struct.new(:reach, :dice) do
        def simplest = nil
      end
      FUEL = 100_000
      # A run costs about as much as this many lines, beside those that it runs.
      WORK_OF_A_RUN = 150
      OBJECTS_FOR_A_LINE = 4
      MOST_EXAMINED = 12
      HUGE = 2**32
      PATIENCE = 0.2
      MOST_STALLS = 6
      private_constant :Kept, :Source, :FUEL, :WORK_OF_A_RUN, :OBJECTS_FOR_A_LINE, :MOST_EXAMINED, :HUGE,
                       :PATIENCE, :MOST_STALLS

      # `work` is in lines run, and `seed` decides the chances.
      def initialize(project, channel, basis:, work:, seed:)
        @project = project
        @channel = channel
        @work = work
        @source = Source.new(reach = Search::Reach.new(Object, 400), Search::Dice.new(seed, reach.dictionary))
        @runner = Runner.new(project, @coverage = Search::Coverage.new(FUEL))
        @variations = Variations.new(dice, project)
        @splices = Search::Splices.new(@runner, @source)
        @blame = Blame.new(project, @runner, basis)
        @corpus, @pending, @urgent = Array.new(3) { [] }
        @tried = {}
        @examined, @explored = Array.new(2) { Hash.new(0) }
        @runs = @last_novel = 0
      end

      # Takes pairs of a script and its index.
      def run(seeds)
        @coverage.watch(@project.sequences)
        seeds.each { |script, index| (@channel << [:at, index]) && sow(script) unless spent > @work / 2 }
        @channel << [:at, nil]
        is_wanted = @coverage.visited.intersect?(@project.wanted_sequences)
        search if is_wanted
        @channel << [:files, @coverage.visited.map(&:path).uniq]
        overflow if is_wanted
      end

      private

      def dice = @source.dice

      def search
        read_words
        @sown = @corpus.dup
        @urgent = @corpus.flat_map { @variations.extremes(_1.script, 0, 1) } + commonest.flat_map { @variations.words(_1) }
        attempt { next_script } until spent > @work || stale?
      end

      # These go last, since they are the likeliest to stop the sandbox.
      def overflow
        stalls = 0
        dice.shuffle(@sown.flat_map { @variations.extremes(_1.script, HUGE) }).each do |maker|
          break if spent > @work * 1.2 || stalls == MOST_STALLS

          started = VM::Clock.seconds
          @runner.impatiently(PATIENCE) { attempt(&maker) }
          stalls += 1 if VM::Clock.seconds - started > PATIENCE
        end
      end

      # A library's lines are not counted, but the objects that it makes are.
      def spent = @coverage.work + (@runs * WORK_OF_A_RUN) + (@runner.objects / OBJECTS_FOR_A_LINE)

      def stale? = @pending.empty? && @urgent.empty? && !@splices.any? && @runs > (@last_novel * 2) + 300

      # A crash that a test brings about itself is one that it expects.
      def sow(script)
        @runs += 1
        @tried[script.line] = true
        run = @runner.call(script)
        @examined[run.crash.cause] = MOST_EXAMINED if run.crash
        if run.returned?
          @variations.learn(script, run.classes.first)
          @blame.worked(script)
        end
        note(script, run)
      end

      def read_words
        called = {}
        trace = TracePoint.new(:call) { |event| called[[event.defined_class, event.method_id]] ||= event.path }
        trace.enable { @corpus.first(80).each { |kept| @runner.call(kept.script) } }
        
        methods = called.filter_map { |key, path| VM::Reflect.own_method(*key) if @project.include?(path) }
        @source.reach.add(methods.map { |method| Guard.unwrap(method) })
      end

      def commonest
        by_name = @corpus.map(&:script).group_by { |script| script.message.name }.values
        by_name.max_by(2, &:size).map { |scripts| scripts.min_by { |script| script.line.size } }
      end

      def attempt
        @runs += 1
        @coverage.refuel
        dice.size = dice.pick([Search::Dice::SMALL, Search::Dice::MEDIUM, Search::Dice::MEDIUM, Search::Dice::LARGE])
        script, line = Search::Runner.attempt { yield.then { |made| [made, made.line] } }
        return if script.nil? || @tried.key?(line)

        @tried[line] = true
        run = @runner.call(script)
        run.crash ? examine(script, run.crash) : note(script, run)
      end

      def next_script
        return @urgent.delete_at(dice.below(@urgent.size)).call if @urgent.any? && dice.chance?(0.5)
        return @pending.delete_at(dice.below(@pending.size)).call if @pending.any? && dice.chance?(0.5)
        return @splices.next_input if @splices.any? && dice.chance?(0.3)

        kept = dice.pick(@corpus)
        @variations.vary(kept.script, kept.classes.to_a)
      end

      def note(script, run)
        @blame.refused(script, run.refusal) if run.refusal
        return unless (run.returned? || run.refusal) && @coverage.novel?(run.outcome)

        @corpus << Kept.new(script, run.classes)
        @last_novel = @runs
        explore(script, run) if run.returned?
      end

      # The first few scripts of each method get all their edges tried.
      def explore(script, run)
        count = (@explored[[Request.in(script)&.action || script.message.name, *run.outcome]] += 1)
        @pending.concat(@variations.questions(script, run.classes)) if count <= 2
        @pending.concat(@variations.edges(script)) if count <= 3
        @splices.study(script) if count <= 6 && !Request.in(script)
      end

      # Misuse may yet turn out to have a cause that is none, so it is looked at again.
      def examine(script, crash)
        return if (@examined[crash.cause] += 1) > MOST_EXAMINED

        excuse = @blame.excuse(script, crash)
        return if excuse && @examined[crash.cause] > 1

        report(script, crash, excuse)
        smallest = Search::Shrinker.new(@source) { |other| same?(other, crash, excuse) }.shrink(script)
        excuse &&= @blame.excuse(smallest, crash)
        @examined[crash.cause] = MOST_EXAMINED unless excuse
        report(smallest, crash, excuse)
      end

      def same?(script, crash, excuse)
        other = @runner.call(script).crash
        other&.cause == crash.cause && (excuse || !@blame.excuse(script, other))
      end

      def report(script, crash, excuse)
        @channel << [:found, { cause: crash.cause, ruby: script.line, excuse:, request: Request.in(script)&.to_s }]
      end
    end
  end
end
