# frozen_string_literal: true

module RTR
  module Bugs
    # Runs one script, and says how that went.
    class Runner
      # It has a `crash` if an accidental error escaped, and a `refusal` if the program raised one on purpose.
      # `classes` are those of the last call's receiver and result, or their singleton classes if they are modules.
      Run = Struct.new(:classes, :refusal, :crash) do
        def returned? = classes&.size == 2

        def outcome = refusal&.__id__ || classes&.map(&:__id__)
      end
      VOID = Run.new.freeze
      Stalled = Class.new(NoMemoryError)
      private_constant :VOID, :Stalled

      # How many objects its runs have made.
      attr_reader :objects

      def initialize(project, coverage)
        @objects = 0
        @project = project
        @coverage = coverage
      end

      def call(script)
        Sandbox.reset
        before = GC.stat(:total_allocated_objects)
        @coverage.refuel
        Search::Pins.set(Search::Pins::INSTANT, Search::Pins::SEED)
        run = Search::Runner.attempt { judge(script) }
        @objects += GC.stat(:total_allocated_objects) - before
        run && !@coverage.exhausted? ? run : VOID
      ensure
        @coverage.refuel(keep: true)
      end

      # For a run that may count to a huge number inside a core method, where no line is counted.
      def impatiently(seconds)
        running = Thread.current
        watchdog = Thread.new { IO.select(nil, nil, nil, seconds) || running.raise(Stalled) }
        yield
      rescue Stalled, ThreadError
        nil
      ensure
        watchdog&.kill
      end

      private

      def judge(script)
        receiver = script.receiver.value
        Run.new([receiver, script.message.send_to(receiver)].map { |value| holder(value) })
      rescue StandardError, NotImplementedError => e
        crash = Crash.of(e, @project)
        crash ? Run.new(nil, nil, crash) : Run.new(nil, VM::Reflect.class_of(e))
      end

      def holder(value) = Module === value ? VM::Reflect.singleton(value) : VM::Reflect.class_of(value)
    end
  end
end
