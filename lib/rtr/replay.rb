# frozen_string_literal: true

require_relative "replay/plan"
require_relative "replay/names"
require_relative "replay/substitutes"
require_relative "replay/literal"
require_relative "replay/call"
require_relative "replay/inputs"
require_relative "replay/transcript"
require_relative "replay/footprint"
require_relative "replay/snapshot"
require_relative "replay/raises"
require_relative "replay/inert_calls"
require_relative "replay/violation"
require_relative "replay/session"
require_relative "replay/trial"
require_relative "replay/line"

module RTR
  # Answers the engine's request to write a counterexample as a line of Ruby, and to try that line in a sandbox.
  class Replay
    SECONDS = 10
    CPU_SECONDS = 2
    private_constant :SECONDS, :CPU_SECONDS

    class << self
      # The Violation that the line shows when it is run at top level in a fresh sandbox, or nil.
      def confirm(subject, line, overload: 0)
        attempt do |session|
          Line.new(subject, session, Trial.new(subject, session, overload)).run(line).violation
        end.value
      end

      # Runs the block in a sandbox, with a session and the channel. Inert calls are skipped only if they have to be.
      def attempt(&)
        outcome = sealed(every_call: true, &)
        return outcome if [nil, Sandbox::OUT_OF_TIME].include?(outcome.stopped) || InertCalls.listed.empty?

        sealed(every_call: false, &)
      end

      private

      def sealed(every_call:)
        Sandbox.run(seconds: SECONDS, cpu_seconds: CPU_SECONDS) do |channel|
          Session.open(every_call:) { |session| yield session, channel }
        end
      end
    end

    def initialize(world, request)
      @world = world
      @request = request
      @subject = world.subject
      @plan = Plan.new(world, request)
    end

    # See Replayed in rust/ir/src/replay.rs.
    def answer
      first = replayed
      return first if first[:violation].nil? || first.dig(:counterexample, :confirmed)

      others = Substitutes.new(@world, @request).requests.lazy.map { |request| Replay.new(@world, request).replayed }
      others.find { |other| other.dig(:counterexample, :confirmed) } || first
    end

    protected

    def replayed
      outcome = Replay.attempt { |session, channel| try(session, channel) }
      told = outcome.messages.reduce({}, :merge)
      violation, finished = outcome.value
      confirmed = !violation.nil? && told[:plain]
      { counterexample: { inputs: told[:inputs].to_a, ruby: told[:ruby].to_s, confirmed: },
        violation: violation&.facts, finished: finished || false, exhausted: outcome.stopped == Sandbox::OUT_OF_TIME,
        as_planned: !violation && told.key?(:inputs) && !told.key?(:malformed) && as_planned? }
    end

    private

    # All that is known is told at once, since the run may be stopped.
    def try(session, channel)
      line = session.building { Transcript.new(@plan, @subject).to_s } or return
      ruby = Names.readable(line)
      channel << { ruby:, plain: ruby == line }
      trial = Trial.new(@subject, session, @plan.overload, watched: @plan.written)
      outcome = Line.new(@subject, session, trial).run(line) { |*call| channel << { inputs: inputs(*call) } }
      [outcome.violation, outcome.status != :void]
    end

    # Whether the line makes its objects with the very values that the plan has.
    def as_planned?
      @plan.exact? && (@plan.adapted.empty? || Replay.attempt { |session| session.building { held? } }.value == true)
    end

    def held?
      @plan.adapted.all? do |index, holds|
        holds.call(*RubyVM::InstructionSequence.compile(Recipe.new(@plan).with_fields(index)).eval)
      end
    end

    def inputs(receiver, arguments)
      stateful = !(Module === receiver) && (@plan.stateful?(@plan.receiver) && !@subject.terms.initializer?)
      block = Names.readable(Transcript.new(@plan, @subject).block) if @plan.block
      Inputs.describe(@subject, stateful ? [receiver] : [], arguments, block)
    end
  end
end
