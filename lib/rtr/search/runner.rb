# frozen_string_literal: true

module RTR
  class Search
    # Makes one input's objects, calls the real method on them, and says how that went.
    class Runner
      # `status` is :returned, :raised (as the contract allows), :violated, :unfit or :exhausted.
      Run = Struct.new(:status, :violation, :outcome) do
        def returned? = status == :returned

        def clean? = returned? || status == :raised
      end
      UNFIT = Run.new(:unfit).freeze
      EXHAUSTED = Run.new(:exhausted).freeze
      HEARTBEAT_MS = 50
      private_constant :UNFIT, :EXHAUSTED, :HEARTBEAT_MS

      @next_beat = 0

      class << self
        # What interrupted the latest run that was inconclusive.
        attr_accessor :interruption

        # What the block gives, or nil if it raises or is abandoned.
        def attempt
          heartbeat
          ending = Replay::Session.current.run { [yield] }
          self.interruption = ending.reason if Replay::Interruption === ending
          ending.first if Array === ending
        rescue StandardError, ScriptError, SystemStackError, NoMemoryError, SystemExit
          nil
        end

        def abandon = Replay::Session.current.abandon

        # The methods written in Ruby that the block runs, without their guards.
        def methods_run(&)
          called = {}
          TracePoint.new(:call) { |event| called[[event.defined_class, event.method_id]] = true }.enable(&)
          called.keys.filter_map { |owner, name| VM::Reflect.own_method(owner, name) }.map { Guard.unwrap(_1) }
        end

        private

        # The parent takes a long silence for a run that will never end.
        def heartbeat
          now = VM::Clock.milliseconds
          return if now < @next_beat

          @next_beat = now + HEARTBEAT_MS
          Sandbox::Channel << [:alive]
        end
      end

      def initialize(subject, coverage)
        @subject = subject
        @coverage = coverage
        @trials = {}
        @timely = @chancy = false
      end

      # Whether some run has read the clock, or taken a random number.
      def timely? = @timely

      def chancy? = @chancy

      def open(&)
        Runner.interruption = nil
        Pins.set(Pins::INSTANT, Pins::SEED)
        Replay::Session.open(&)
      end

      def call(input)
        @coverage.refuel
        Pins.set(input.setting.instant || Pins::INSTANT, input.setting.seed || Pins::SEED)
        run = Runner.attempt { input.value }&.then { |made| judge(input.setting.overload, *made) } || UNFIT
        @timely ||= Pins.clock_read?
        @chancy ||= Pins.random_used?
        @coverage.exhausted? ? EXHAUSTED : run
      ensure
        @coverage.refuel(keep: true)
      end

      # The same input, with the clock and the seed that it runs under, if a run has used them.
      def pinned(input)
        setting = input.setting
        input.set(instant: setting.instant || (Pins::INSTANT if timely?), seed: setting.seed || (Pins::SEED if chancy?))
      end

      # The program's methods that these inputs run.
      def methods_run(inputs) = Runner.methods_run { inputs.each { |input| call(input) } }.select { Uses.program?(_1) }

      def last_error(input)
        error = nil
        TracePoint.new(:raise) { |event| error = event.raised_exception }.enable { call(input) }
        error
      end

      private

      def judge(overload, receiver, arguments, afterwards)
        trial = (@trials[overload] ||= Replay::Trial.new(@subject, Replay::Session.current, overload))
        outcome = trial.run(receiver, arguments, afterwards)
        Runner.interruption = outcome.reason if outcome.reason
        # It is the search that gives a returned proc its arguments.
        violation = outcome.violation
        return Run.new(:violated, violation) if violation && !violation.misused_proc_of?(@subject.label)
        return UNFIT unless outcome.clean?

        outcome.error ? Run.new(:raised, nil, outline(outcome.error)) : Run.new(:returned, nil, outline(outcome.result))
      end

      # Results that differ in this are likely to have come by different ways.
      def outline(result)
        size = case result
               when Integer, Float then result <=> 0
               when String, Array, Hash then [result.size, 3].min
               end
        [VM::Reflect.class_of(result).__id__, size]
      end
    end
  end
end
