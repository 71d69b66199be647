# frozen_string_literal: true

require_relative "replay/plan"
require_relative "replay/builder"
require_relative "replay/literal"
require_relative "replay/transcript"
require_relative "replay/footprint"
require_relative "replay/snapshot"
require_relative "replay/session"
require_relative "replay/trial"

module RTR
  # Answers the engine's request to describe a counterexample, and to try it on the real method.
  class Replay
    def initialize(world, request)
      @world = world
      @subject = world.subject
      @plan = Plan.new(world, request)
    end

    def answer
      # What is rescued in here must be the method's own, and not something that another thread has sent.
      Thread.handle_interrupt(StandardError => :never) do
        Session.open do |session|
          receiver, arguments, afterwards, as_planned = built = session.building { build }
          inputs = built ? inputs(receiver, arguments) : []
          violation = Trial.new(@world, session, @plan.overload, afterwards).run(receiver, arguments) if runs?(built)
          counterexample = { inputs:, ruby: Transcript.new(@plan, @subject).to_s, confirmed: !violation.nil? }
          { counterexample:, violation:, as_planned: as_planned || false }
        end
      end
    end

    private

    def runs?(built) = built && @plan.run?

    def build
      builder = Builder.new(@plan)
      keywords = @plan.keywords.to_h { |name, datum| [name.to_sym, builder.value(datum)] }
      positional = @plan.positional.map { |datum| builder.value(datum) }
      block = @plan.block && builder.value(@plan.block)
      afterwards = @plan.afterwards&.map { |datum| builder.value(datum) }
      [builder.value(@plan.receiver), Check::Arguments.new(positional, keywords, block), afterwards,
       builder.as_planned?]
    rescue StandardError, SystemStackError
      nil
    end

    def inputs(receiver, arguments)
      stateful = !(Module === receiver) && (@plan.stateful?(@plan.receiver) && !@subject.terms.initializer?)
      named = positional_inputs(arguments.positional) + arguments.keywords.to_a
      shown = [*([["self", receiver]] if stateful), *named].map { |name, value| [name.to_s, Check::Show.value(value)] }
      @plan.block ? shown << ["block", Transcript.new(@plan, @subject).block] : shown
    end

    def positional_inputs(values)
      shape = @subject.guard.shape
      spare = values.size - shape.names(:req).size
      values = values.dup
      shape.parameters.filter_map do |parameter|
        name = parameter.name.name.sub(/\A__(\d+)\z/) { "argument #{Regexp.last_match(1).to_i + 1}" }
        case parameter.kind
        when :req then [name, values.shift]
        when :opt then [name, values.shift] if (spare -= 1) >= 0
        when :rest then [name, values.shift(spare)] if spare.positive?
        end
      end
    end
  end
end
