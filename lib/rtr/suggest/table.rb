# frozen_string_literal: true

module RTR
  module Suggest
    # The values of some expressions before and after many real runs of one method. It is for a sandbox.
    class Table
      # `ending` is :returned, :raised or :crashed. `before` and `after` have a value for each expression's text.
      Row = Struct.new(:ending, :before, :after, :result)
      # The value of an expression that raised, or that is of no class which can be compared safely.
      UNKNOWN = Object.new.freeze
      DRAWS = 240
      private_constant :DRAWS

      attr_reader :rows

      def initialize(subject, draft, texts)
        @subject = subject
        @draft = draft
        @readers = texts.to_h { |text| [text, reader(text)] }.compact
        reach = Search::Reach.of(subject, 8)
        @dice = Search::Dice.new(subject.label, reach.dictionary, wary: true)
        @calls = Search::Calls.new(subject, Search::Generator.new(@dice, reach))
        @coverage = Search::Coverage.new.tap { |coverage| coverage.watch(reach.sequences) }
        @rows = Replay::Session.open { fill }
      end

      private

      def reader(text)
        VM::Scope.around(@draft.target.owner).evaluate("proc { |#{@draft.binders.join(", ")}#{", *" if @draft.binders.any?}| #{text} }", __FILE__, __LINE__)
      rescue SyntaxError
        nil
      end

      def fill
        inputs = {}
        Array.new(DRAWS) do |turn|
          @dice.size = turn < DRAWS / 3 ? Search::Dice::SMALL : Search::Dice::MEDIUM
          @coverage.refuel
          Search::Runner.attempt do
            input = turn.odd? && inputs.any? ? @calls.vary(@dice.pick(inputs.values)) : @calls.draw
            row(*input.value) if !inputs.key?(input.ruby) && (inputs[input.ruby] = input)
          end
        end.compact
      end

      def row(receiver, arguments, _afterwards)
        bound = bound(arguments)
        before = @draft.initializer? ? values(receiver, bound).reject { |text, _| text.include?("@") } : values(receiver, bound)
        result = arguments.bind_to(receiver, @draft.method)
        Row.new(:returned, before, values(receiver, bound), result)
      rescue StandardError => e
        Row.new(Replay::Raises.origin(e) == :accidental ? :crashed : :raised, before) if before
      end

      # Required parameters may follow optional ones.
      def bound(arguments)
        positional = @draft.parameters.reject { |parameter| parameter.kind.start_with?("key") }
        leading = positional.take_while { |parameter| parameter.kind == :req }.size
        @draft.parameters.select(&:binder?).map do |parameter|
          at = positional.index(parameter) or next arguments.keywords[parameter.name.to_sym]
          arguments.positional[at < leading ? at : at - positional.size]
        end
      end

      def values(receiver, bound)
        @readers.transform_values do |reader|
          Table.copy(VM::Reflect.run_as(receiver, [*bound, nil], reader))
        rescue StandardError
          UNKNOWN
        end
      end

      def self.copy(value) = [String, Array, Hash].include?(VM::Reflect.class_of(value)) ? value.dup : value
    end
  end
end
