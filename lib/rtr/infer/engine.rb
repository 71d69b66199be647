# frozen_string_literal: true

module RTR
  module Infer
    # Asks the native engine about one method after another. It keeps what it learns of their callees.
    class Engine
      SOLVER = File.expand_path("../solver/rtr-solver", __dir__)
      private_constant :SOLVER

      # Those whose code it has read.
      attr_reader :files

      # `budget` has the `effort` and the `seconds` for each method.
      def initialize(catalogue, budget)
        @catalogue = catalogue
        @budget = budget
        @worker = nil
        @readings = {}
        @files = []
      end

      # Looking up a constant may autoload a file, which may raise anything.
      def infer(target)
        started = VM::Clock.milliseconds
        inference = inquire(World.new(target, @catalogue))
        Finding.of(target, ms: (VM::Clock.milliseconds - started).round(1), **inference)
      rescue StandardError, ScriptError => e
        @worker&.stop
        @worker = nil
        Finding.none(target, "met an error: #{e.message[/.*/]} (#{e.class} at #{e.backtrace&.first})")
      end

      private

      def inquire(world)
        inference = converse(world, { inquiry: { subject: world.answer(:subject, []), **@budget } })
        @files |= world.files
        secrets(world).hide(inference.merge(specs: inference[:specs].filter_map { |spec| confirmed(spec) }))
      end

      # What was learned of an earlier method's callees may be told of this one.
      def secrets(world) = Secrets.new(@readings.update(world.values.readings.to_h).to_a, world.texts)

      def converse(world, request)
        (@worker ||= Native::Worker.start(SOLVER)).tell(request)
        loop do
          name, body = @worker.poll
          return body if name == :report

          @worker.tell(world.answer(name, body)) if name
        end
      end

      def confirmed(spec)
        return spec unless spec[:ending][:kind] == "bug"

        verdict = Confirmation.new(spec[:ending], @catalogue).verdict
        verdict && spec.merge(ending: spec[:ending].merge(verdict))
      end
    end
  end
end
