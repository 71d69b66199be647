# frozen_string_literal: true

module RTR
  class Search
    # Finds the pieces of an input's text that each method is handed, and replaces them by what that method looks for.
    #
    # This is the input-to-state correspondence of Aschermann and others' Redqueen, with methods for comparisons.
    class Splices
      MOST_RETURNS = 400
      MOST_METHODS = 60
      MOST_WORDS = 16
      SAMPLES = 2
      private_constant :MOST_RETURNS, :MOST_METHODS, :MOST_WORDS, :SAMPLES

      def initialize(runner, generator)
        @runner = runner
        @reach = generator.reach
        @dice = generator.dice
        @studied = {}
        @pending = []
      end

      def any? = @pending.any?

      # The latest are likeliest to go deeper.
      def next_input = @pending.delete_at(-1 - @dice.below([@pending.size, 24].min)).call

      # Runs the input again, to see where its text goes.
      def study(input)
        texts = input.scalars.select { |part, _| String === part.datum && !part.datum.empty? }
        return if texts.empty?

        strings_by_call(input).each do |call, strings|
          pieces = strings.uniq.product(texts).select { |piece, (part, _)| part.datum.include?(piece) }
          plan(input, call, pieces) if pieces.any?
        end
      end

      private

      def plan(input, call, pieces)
        @studied[call] = true
        words_of(*call.last).product([pieces.first, @dice.pick(pieces)].uniq) do |word, piece|
          @pending << -> { spliced(input, piece, word) }
        end
      end

      # For each method and its caller that have not been studied, the Strings in the method's variables.
      def strings_by_call(input)
        found = Hash.new { |table, call| table[call] = [] }
        stack = []
        returns = 0
        trace = TracePoint.new(:call, :return) do |event|
          next unless telling?(event)
          next stack << [event.defined_class, event.method_id] if event.event == :call

          call = stack.last(2).tap { stack.pop }
          found[call].concat(strings_in(event.binding)) if (returns += 1) < MOST_RETURNS && new?(call)
        end
        trace.enable { @runner.call(input) }
        found
      end

      def telling?(event) = !Replay::Session.current.building? && Uses.program_path?(event.path)

      def new?(call) = call.any? && !@studied.key?(call)

      def strings_in(scope)
        values = scope.local_variables.map { |name| scope.local_variable_get(name) }
        values.grep(String).map { String.new(_1) }.select { |text| text.ascii_only? && !text.empty? }
      end

      def words_of(owner, name)
        method = VM::Reflect.own_method(owner, name)&.then { Guard.unwrap(_1) }
        words = method && @reach.words_of(method, most: MOST_METHODS) or return []
        @dice.shuffle(words[String]).take(MOST_WORDS) + words[Regexp].flat_map { |regexp| samples(regexp) }
      end

      # The shortest have the least in them that the rest of the method may refuse.
      def samples(regexp)
        texts = Array.new(SAMPLES * 4) { Pattern.of(regexp).sample(@dice) }.uniq
        texts.select { |text| Runner.attempt { regexp.match?(text) } }.min_by(SAMPLES, &:size)
      end

      def spliced(input, (piece, (part, path)), word)
        text = part.datum
        from = @dice.pick((0..text.size).select { |index| text[index, piece.size] == piece })
        input.replace(path, Scalars.literal("#{text[0, from]}#{word}#{text[(from + piece.size)..]}"))
      end
    end
  end
end
