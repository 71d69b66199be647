# frozen_string_literal: true

module Differential
  # Asks the engine itself, so that no cache, search or audit stands between a fault and the test.
  module Engine
    MODES = %w[summaries thorough signatures bounded concrete].freeze
    SOLVER = File.join(File.dirname($LOAD_PATH.resolve_feature_path("rtr").last), "rtr/solver/rtr-solver")

    class << self
      # The report on one run in that mode. See rust/engine/src/verify/probe.rs.
      def probe(box, **probe)
        subject = RTR::Ledger.find(box)[:call]
        subject.validate
        world = RTR::World.new(subject)
        worker.tell(world.ask(:subject, []).merge(probe:))
        loop do
          question, body = worker.poll
          return body if question == :report

          worker.tell(world.ask(question, body)) if question
        end
      end

      private

      def worker = @worker ||= RTR::Native::Worker.start(SOLVER)
    end
  end
end
