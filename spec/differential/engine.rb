# frozen_string_literal: true

module Differential
  # Asks the engine itself, so that no cache, search or audit stands between a fault and the test.
  module Engine
    MODES = %w[summaries thorough signatures bounded concrete].freeze
    # Seconds for which the engine may overrun its time limit, as it does in the middle of one long step.
    GRACE = 2
    SOLVER = File.join(File.dirname($LOAD_PATH.resolve_feature_path("rtr").last), "rtr/solver/rtr-solver")

    class << self
      # The report on one run in that mode. See rust/engine/src/verify/probe.rs.
      def probe(box, **probe)
        subject = RTR::Ledger.find(box)[:call]
        subject.validate
        world = RTR::World.new(subject)
        worker.tell(world.ask(:subject, []).merge(probe:))
        converse(world, Time.now + subject.terms.seconds + GRACE)
      end

      private

      def converse(world, deadline)
        while Time.now < deadline
          question, body = worker.poll
          return body if question == :report

          worker.tell(world.ask(question, body)) if question
        end
        worker.stop
        @worker = nil
        { verdict: "unknown", reason: "it ran on past its time limit" }
      end

      def worker = @worker ||= RTR::Native::Worker.start(SOLVER)
    end
  end
end
