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
      # A run costs about as much as this many lines, beside those that it runs.
      WORK_OF_A_RUN = 150
      OBJECTS_FOR_A_LINE = 4
      OBJECTS_FOR_A_STEP = 500
      VOID = Run.new.freeze
      Stalled = Class.new(NoMemoryError)
      private_constant :OBJECTS_FOR_A_LINE, :OBJECTS_FOR_A_STEP, :VOID, :Stalled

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

      # A library's lines are not counted, but the objects that it makes are.
      def work = @coverage.work + (@objects / OBJECTS_FOR_A_LINE)

      # The project's methods that these scripts run.
      def methods_run(scripts)
        methods = Search::Runner.methods_run { scripts.each { |script| call(script) } }
        methods.select { |method| @project.include?(method.source_location&.first) }
      end

      # The methods, and so the columns, that the project's code in this script may ask for.
      def names_read(script)
        code = apart { methods_run([script]) }.filter_map { |method| RubyVM::InstructionSequence.of(method) }
        names = code.map { VM::Listing.new(_1) }.flat_map { _1.calls + _1.literals.flatten.grep(Symbol) }
        names.map { |name| name.name.delete_suffix("?") }
      end

      # The objects that the block's runs make are not counted as work.
      def apart
        counted = @objects
        yield
      ensure
        @objects = counted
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
        Rows.locals.clear
        write(script.rows) if script.rows
        receiver = script.receiver.value
        Run.new([receiver, script.message.send_to(receiver)].map { |value| holder(value) })
      rescue StandardError, NotImplementedError => e
        crash = Crash.of(e, @project)
        crash ? Run.new(nil, nil, crash) : Run.new(nil, VM::Reflect.class_of(e))
      end

      # Rows that the validations or the schema refuse are none that the call could meet.
      # Each step costs the same, or else the few runs that could be made would find little.
      def write(rows)
        before = GC.stat(:total_allocated_objects)
        rows.value
      rescue StandardError => e
        Crash.of(e, @project) ? raise : Search::Runner.abandon
      ensure
        @objects += (rows.children.size * OBJECTS_FOR_A_STEP) - (GC.stat(:total_allocated_objects) - before)
      end

      def holder(value) = Module === value ? VM::Reflect.singleton(value) : VM::Reflect.class_of(value)
    end
  end
end
