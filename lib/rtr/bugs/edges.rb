# frozen_string_literal: true

module RTR
  module Bugs
    # The variations of a script that chance would often leave out. Each method gives procs that each give a script.
    class Edges
      PLAIN = ["nil", "[]", "{}", '""', '"a"', "0", "1.5", "true", "[nil]", "[[]]"].freeze
      NUMBERS = { Integer => [0, 1, -1, 2, 100, 1000], Float => [0.0, 1.0, -1.0, 0.001, 1e16] }.freeze
      MOST_PARTS = 6
      MOST_OF_A_COLUMN = 8
      private_constant :PLAIN, :NUMBERS, :MOST_PARTS, :MOST_OF_A_COLUMN

      def initialize(texts)
        @texts = texts
      end

      # Each edge of each of its values, those of its last call first.
      def of(script)
        return of_request(script) if Request.in(script)

        sites = script.bare.sites.map { |part, path| [path, edges(part)] }.select { |_, edges| edges.any? }
        sites.max_by(MOST_PARTS) { |path, _| [path.first, -path.size] }.flat_map { makers(script, *_1) } +
          strangers(script)
      end

      # Fewer and more rows, and the edges of the columns that have these names. A factory fills many others.
      def of_rows(script, names)
        (rows, path), *sites = script.sites.drop(script.bare.sites.size)
        fields = sites.select { |part, _| Script::Field === part && names.include?(part.key.delete_prefix(":")) }
        fields = fields.reverse.uniq { |field, _| field.key }.first(MOST_PARTS)
        makers(script, path, rows.edges) + fields.flat_map { |field, at| of_column(script, field, at, sites) }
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

      def of_column(script, field, path, sites)
        record, place = sites.rassoc(path[...-1])
        makers(script, place, record.simpler.reject { |fewer| fewer.children.include?(field) }) +
          field.sites(path).flat_map { |part, at| makers(script, at, edges(part).first(MOST_OF_A_COLUMN)) }
      end

      def literals(values) = values.map { |value| Search::Scalars.literal(value) }

      # A request costs too much for all the edges of its Strings.
      def texts(script) = Request.in(script) ? [] : script.bare.texts

      def edges(part)
        case part
        when Search::Scalar then literals(scalar_edges(part.datum))
        when Script::Record, Rows::Choice then part.edges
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
