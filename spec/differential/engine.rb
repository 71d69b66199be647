# frozen_string_literal: true

module Differential
  # Asks the engine itself, so that no cache, search or audit stands between a fault and the test.
  module Engine
    # Seconds for which the engine may overrun its time limit, as it does in the middle of one long step.
    GRACE = 2
    # The counted work that a run may take. One that needs more seldom ends with ten times as much.
    ALLOWANCE = Integer(ENV.fetch("ALLOWANCE", "1_000_000"))
    SOLVER = File.join(File.dirname($LOAD_PATH.resolve_feature_path("rtr").last), "rtr/solver/rtr-solver")

    class << self
      # The report on one run in that mode. See rust/engine/src/verify/probe.rs.
      def probe(box, **probe)
        subject = RTR::Ledger.find(box)[:call]
        world = RTR::World.new(subject)
        worker.tell(world.ask(:subject, []).merge(probe: { allowance: ALLOWANCE, **probe }))
        converse(world, Time.now + subject.terms.seconds + GRACE)
      end

      private

      def converse(world, deadline)
        while Time.now < deadline
          question, body = worker.poll
          return body if question == :report

          worker.tell(answer(world, question, body)) if question
        end
        worker.stop
        @worker = nil
        { verdict: "unknown", reason: "it ran on past its time limit" }
      end

      # No program changes a class that is not its own.
      def answer(world, question, body)
        answers.fetch([question, body]) do |key|
          world.answer(question, body).tap { answers[key] = _1 if lasting?(world, question, body.first) }
        end
      end

      def lasting?(world, question, id)
        %i[class method].include?(question) && !world.find(id).to_s.include?("Differential::Program")
      end

      def answers = @answers ||= {}

      def worker = @worker ||= RTR::Native::Worker.start(SOLVER)
    end
  end
end
