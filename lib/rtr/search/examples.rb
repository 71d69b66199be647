# frozen_string_literal: true

module RTR
  class Search
    # The inputs that the solver proposed, as starting points. They meet preconditions that chance seldom would.
    class Examples
      # Each of `requests` is as in rust/ir/src/replay.rs.
      def initialize(requests, calls, dictionary)
        @plans = requests.map { |request| Replay::Plan.new(nil, request) }
        @calls = calls
        @dictionary = dictionary
      end

      # Procs that each give an input. What is not plain data in an example is drawn afresh.
      def seeds
        @plans.map do |plan|
          parts = plan.positional.map { |datum| expression(plan, datum, 0) }
          keywords = plan.keywords.to_h { |name, datum| [name.to_sym, expression(plan, datum, 0)] }
          -> { merged(@calls.draw(plan.overload), parts, keywords) }
        end
      end

      private

      def merged(input, parts, keywords)
        message = input.message
        given = parts.values_at(*0...message.positional.size) + keywords.values_at(*message.keywords.keys)
        children = message.children.zip(given).map { |drawn, part| part ? drawn.with([part]) : drawn }
        input.with([input.receiver, message.with(children), *input.children.drop(2)])
      end

      def expression(plan, datum, depth)
        case datum[:kind]
        when "nil", "bool", "integer", "float", "rational", "symbol" then scalar(plan.existing(datum))
        when "built" then built(plan, plan.blueprint(datum[:index])[:contents], depth + 1) if depth < 4
        end
      end

      def scalar(value)
        return if Integer === value && value.abs >= Scalars::Integers::WORD

        @dictionary.add(value)
        Scalars.literal(value)
      end

      def built(plan, contents, depth)
        list = ->(form, data) { whole(form, data.map { |datum| expression(plan, datum, depth) }) }
        case contents[:kind]
        when "string" then scalar(contents[:text])
        when "array" then list.call(List, contents[:items])
        when "hash" then whole(HashLiteral, contents[:pairs].map { |pair| list.call(Pair, pair) })
        end
      end

      def whole(form, parts) = (form.new(parts) if parts.all?)
    end
  end
end
