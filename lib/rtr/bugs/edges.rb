# frozen_string_literal: true

module RTR
  module Bugs
    # The variations of a script that chance would often leave out. Each method gives procs that each give a script.
    class Edges
      PLAIN = ["nil", "[]", "{}", '""', '"a"', "0", "1.5", "true", "[nil]", "[[]]"].freeze
      NUMBERS = { Integer => [0, 1, -1, 2, 100, 1000], Float => [0.0, 1.0, -1.0, 0.001, 1e16] }.freeze
      MOST_PARTS = 6
      private_constant :PLAIN, :NUMBERS, :MOST_PARTS

      def initialize(texts)
        @texts = texts
      end

      # Each edge of each of its values, those of its last call first.
      def of(script)
        return of_request(script) if Request.in(script)

        sites = script.sites.map { |part, path| [path, edges(part)] }.select { |_, edges| edges.any? }
        sites.max_by(MOST_PARTS) { |path, _| [path.first, -path.size] }.flat_map { makers(script, *_1) } +
          strangers(script)
      end

      # Each value that is written in its texts, as each of those numbers.
      def extremes(script, *numbers)
        texts(script).max_by(2) { |text, _| text.size }.flat_map do |text, path|
          makers(script, path, literals(@texts.extremes(text, numbers)))
        end
      end

      # Each word that the code looks for, in place of its first text.
      def words(script) = texts(script).first(1).flat_map { |_, path| makers(script, path, literals(@texts.words)) }

      private

      def makers(script, path, parts) = parts.map { |part| -> { script.replace(path, part) } }

      def literals(values) = values.map { |value| Search::Scalars.literal(value) }

      # A request costs too much for all the edges of its Strings.
      def texts(script) = Request.in(script) ? [] : script.texts

      def edges(part)
        case part
        when Search::Scalar then literals(scalar_edges(part.datum))
        when Script::Record then part.edges
        when Search::List then [0, 1].map { |count| part.with(part.children.first(count)) }
        when Script::Argument then part.slot.open? ? PLAIN.map { part.instead(Search::Opaque.compiled(_1)) } : []
        else []
        end
      end

      def scalar_edges(datum)
        String === datum ? Search::Scalars::Strings::EDGES + @texts.cuts(datum) : NUMBERS.fetch(datum.class, [])
      end

      def of_request(script)
        request = Request.in(script)
        script.sites.select { |part, _| Request::Params === part }.flat_map do |part, path|
          makers(script, path, part.edges(part.equal?(request.params) ? request.names_read : []))
        end
      end

      # Ruby may compare an object with anything.
      def strangers(script)
        is_comparison = %i[== eql?].include?(script.message.name) && script.message.positional.one?
        is_comparison ? makers(script, [1, 0], [Search::Opaque.of(nil)]) : []
      end
    end
  end
end
