# frozen_string_literal: true

module RTR
  class Replay
    # A counterexample's inputs as a report shows them: pairs of a name and a text.
    module Inputs
      class << self
        # `receivers` has the receiver if its state is worth showing, and `block` is Ruby.
        def describe(subject, receivers, arguments, block)
          named = receivers.map { ["self", _1] } + positional(subject.guard.shape, arguments.positional.dup)
          shown = (named + arguments.keywords.to_a).map { |name, value| [name.to_s, Check::Show.value(value)] }
          block ? shown << ["block", block] : shown
        end

        private

        def positional(shape, values)
          spare = values.size - shape.names(:req).size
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
  end
end
