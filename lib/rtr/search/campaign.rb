# frozen_string_literal: true

module RTR
  class Search
    # The search itself, inside a sandbox: draw or vary an input, run it, and keep it if it did something new.
    class Campaign
      # The number of inputs after which each of the sizes of Dice comes into use.
      SIZES = [0, 2, 6, 120, 500].freeze
      # Public methods have this many inputs in which to reach a state, before fields are set directly.
      FORCING_FROM = 400
      # As many duplicates in a row mean that there are few inputs, and that all have been tried.
      MOST_REPEATS = 40
      # A claim about classes alone is seldom broken by inputs that have long since done anything new.
      MOST_STALE = 250
      # After so many inputs a long search takes in what it has seen.
      LEARNING_AT = 30
      # What each run may cost on average, in lines and calls. A character of its input costs as much as several.
      WORK_OF_A_RUN = 330
      WORK_OF_A_CHARACTER = 4
      private_constant :SIZES, :FORCING_FROM, :MOST_REPEATS, :MOST_STALE, :LEARNING_AT, :WORK_OF_A_RUN,
                       :WORK_OF_A_CHARACTER

      # `corpus` has the inputs that showed nothing wrong, and did something new.
      attr_reader :corpus, :runner, :reach

      # It sends `[:runs, count]` and `[:files, paths]` as it goes, and Suspects send `[:found, finding]`.
      def initialize(subject, budget, channel, round: 0, examples: [])
        @budget = budget
        @channel = channel
        @examples = examples
        @reach = Reach.of(subject, budget.methods_read)
        seed = "#{subject.label.gsub(/:0x\h+/, "")} #{round}#{" thorough" if budget.thorough}"
        @dice = Dice.new(seed, reach.dictionary, wary: round.positive?)
        @generator = Generator.new(@dice, reach)
        @calls = Calls.new(subject, @generator)
        @runner = Runner.new(subject, @coverage = Coverage.new)
        @suspects = Suspects.new(subject, runner, @generator, channel)
        @corpus = []
        @tried = {}
        @runs = @attempts = @repeats = @characters = @last_novel = 0
      end

      # The block is called at the end, if nothing was found, and can make more runs.
      def run
        watch
        runner.open do
          # The first run may have much of the program to load, so it is not timed.
          attempt
          start = VM::Clock.cpu_seconds
          attempt until @suspects.found? || spent? || VM::Clock.cpu_seconds > start + @budget.allowance(@costly)
          @channel << [:runs, @runs]
          yield self if block_given? && !@suspects.found?
        end
        self
      ensure
        @coverage.stop
      end

      # Why there were no runs.
      def obstacle
        unmade = @generator.objects.unmade
        return "each run broke the contract, but perhaps only for what had to be made up" if @suspects.seen?
        return "each run said nothing, as #{Runner.interruption}" if Runner.interruption
        return "no run ended within its limit" if @exhausted
        return "no #{VM::Reflect.label(unmade)} could be made by its public methods" if unmade

        @tried.empty? ? "no receiver and arguments could be made" : "no input was found that fits the contract"
      end

      private

      def spent?
        most = @budget.runs
        @runs >= most || @attempts >= (most * 2) + 6 || @repeats > most.clamp(..MOST_REPEATS) || stale? ||
          @coverage.work + (@characters * WORK_OF_A_CHARACTER) > (most + 100) * WORK_OF_A_RUN
      end

      def stale? = !reach.refined? && @attempts - @last_novel > MOST_STALE && !@splices&.any?

      def attempt
        learn if (@attempts += 1) == LEARNING_AT && @budget.thorough
        @coverage.refuel
        input, text = Runner.attempt { pinned(next_input).then { |drawn| [drawn, drawn.ruby] } }
        return unless input

        @characters += text.size
        return @repeats += 1 if @tried.key?(text)

        @tried[text] = true
        @costly ||= input.costly?
        @repeats = 0
        judge(input, runner.call(input))
      end

      def next_input
        @dice.size = size
        @generator.objects.forcing = @attempts > FORCING_FROM || @budget.head_start.positive?
        return @seeds.shift.call if @seeds&.any?

        @splices&.any? && @dice.chance?(0.5) ? @splices.next_input : by_chance
      end

      def by_chance
        varied = corpus.any? && @attempts > 8 && @repeats < 2 && @dice.chance?(0.5)
        varied ? @calls.vary(@dice.prefer(corpus.reverse)) : @calls.draw
      end

      def size
        largest = SIZES.rindex { |from| @attempts + @budget.head_start > from }
        largest = [largest, Dice::MEDIUM].min if @dice.wary
        @repeats > 1 || @dice.chance?(0.4) ? largest : @dice.within([largest, Dice::SMALL].min..largest)
      end

      def pinned(input)
        instant = Scalars::Times.draw(@dice).getutc.floor if runner.timely?
        seed = @dice.below(1000) if runner.chancy?
        instant || seed ? input.set(instant:, seed:) : input
      end

      # The solver's examples, the edges of a small input, and the methods that were really called.
      def learn
        @splices = splices_of(corpus.last(8))
        @seeds = Examples.new(@examples, @calls, reach.dictionary).seeds + corpus.first(1).flat_map { Edges.around(_1) }
        reach.add(runner.methods_run(corpus.last(12)).first(@budget.methods_read * 2))
        watch
      end

      def splices_of(inputs) = Splices.new(runner, @generator).tap { |splices| inputs.each { splices.study(_1) } }

      def watch
        return if @watched == reach.listings.size

        @watched = reach.listings.size
        @coverage.watch(reach.sequences)
        @channel << [:files, reach.sequences.map(&:path).uniq]
      end

      def judge(input, run)
        @dice.wary = @exhausted = true if run.status == :exhausted
        return @suspects.examine(input, run.violation) if run.violation
        return unless run.clean?

        @channel << [:runs, @runs] if (@runs += 1) == 1 || (@runs % 8).zero?
        @suspects.worked(input) if run.returned?
        keep(input) if @coverage.novel?([input.setting.overload, run.outcome])
      end

      def keep(input)
        corpus << input
        @last_novel = @attempts
        @splices&.study(input)&.then { watch }
      end
    end
  end
end
