# frozen_string_literal: true

module RTR
  module Suggest
    # The values of some expressions before and after many real runs of one method. It is for a sandbox.
    class Table
      # `ending` is :returned, :raised or :crashed. `before` and `after` have a value for each expression's text.
      Row = Struct.new(:ending, :before, :after, :result) do
        def changed? = ending == :returned && before.any? { |text, old| !Term.same?(old, after[text]) }
      end
      # The value of an expression that raised, or that is of no class which can be compared safely.
      UNKNOWN = Object.new.freeze
      DRAWS = 240
      private_constant :DRAWS

      attr_reader :rows

      def initialize(subject, draft, texts)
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
        code = "proc { |#{[*@draft.binders, "*"].join(", ")}| #{text} }"
        VM::Scope.around(@draft.target.owner).evaluate(code, __FILE__, __LINE__)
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
            rows_of(*input.value) if !inputs.key?(input.ruby) && (inputs[input.ruby] = input)
          end
        end.flatten.compact
      end

      # A second and a third call meet states that are seldom drawn.
      def rows_of(receiver, arguments, _afterwards)
        first = row(receiver, arguments)
        !@draft.initializer? && first&.changed? ? [first, *Array.new(2) { row(receiver, arguments) }] : first
      end

      def row(receiver, arguments)
        bound = bound(arguments)
        before = values(receiver, bound)
        before = before.slice(*before.keys.grep_v(/@/)) if @draft.initializer?
        result = arguments.bind_to(receiver, @draft.target.body)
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
        found = @readers.transform_values do |reader|
          copy(VM::Reflect.run_as(receiver, [*bound, nil], reader))
        rescue StandardError
          UNKNOWN
        end
        # An Integer has a `size` too.
        found.reject { |text, _| text.end_with?(".size") && Integer === found[text.delete_suffix(".size")] }
      end

      def copy(value) = [String, Array, Hash].include?(VM::Reflect.class_of(value)) ? value.dup : value
    end
  end
end
