# frozen_string_literal: true

module RTR
  module ActiveRecord
    module Runs
      # A record among a search's inputs: made by `new`, and perhaps saved, with some rows in its collections.
      class RecordLiteral < Search::Expression
        # `state` is :new, :valid (saved), or :forced (saved without its validations).
        # `fields` has an Expression for each attribute, and `rows` pairs of a collection's name and a RecordLiteral.
        # `changes` are like `fields`, but are assigned after the save.
        # The `needed` fields may not be left out, and the `owned` ones are set by the collection that it is made in.
        Parts = Struct.new(:model, :state, :fields, :changes, :rows, :needed, :owned, keyword_init: true)

        attr_reader :parts

        def initialize(**parts)
          super()
          @parts = Parts.new(changes: {}, rows: [], needed: [], owned: [], **parts)
        end

        def children = parts.fields.values + parts.changes.values + parts.rows.map(&:last)

        def with(children)
          rest = children.dup
          fields, changes = [parts.fields, parts.changes].map { |table| table.transform_values { rest.shift } }
          changed(fields:, changes:,
                  rows: parts.rows.map(&:first).zip(rest))
        end

        def near(dice)
          row = dice.pick(parts.rows)
          changed(rows: row && dice.chance?(0.6) ? [*parts.rows, row] : parts.rows.drop(1))
        end

        def varies? = parts.rows.any?

        def costly? = parts.state != :new || super

        def simpler
          optional = parts.fields.keys - parts.needed
          fields = Search::Shrinker.sublists(optional).map { changed(fields: parts.fields.slice(*parts.needed, *_1)) }
          fewer(:rows) + fields + fewer(:changes, &:to_h) + (parts.state == :forced ? [changed(state: :valid)] : [])
        end

        def value = Replay::Session.current.building { make(parts.model) } || Search::Runner.abandon

        def ruby = made_on(Replay::Literal.mod(parts.model))

        protected

        # `maker` is the model, or a collection of its owner's.
        def make(maker)
          attributes = recipe.transform_values { Recipe.evaluate(_1) }.merge(parts.fields.transform_values(&:value))
          record = parts.state == :valid ? maker.create!(attributes) : maker.new(attributes)
          record.save!(validate: false) if parts.state == :forced
          finish(record)
        end

        def finish(record)
          parts.rows.each { |name, row| row.make(record.public_send(name)) }
          record.reload if parts.rows.any?
          parts.changes.each { |name, part| record.public_send(:"#{name}=", part.value) }
          record
        end

        def made_on(maker)
          texts = recipe.merge(parts.fields.transform_values(&:ruby))
          pairs = texts.map { |name, text| Replay::Literal.pair(name.to_sym.inspect, text) }
          made = "#{maker}.#{parts.state == :valid ? "create!" : "new"}#{"(#{pairs.join(", ")})" if pairs.any?}"
          steps.empty? ? made : "#{made}.tap { |#{word}| #{steps.join("; ")} }"
        end

        private

        def fewer(part, &shape)
          Search::Shrinker.sublists(parts[part].to_a).map { |kept| changed(part => shape ? yield(kept) : kept) }
        end

        def changed(**changes) = RecordLiteral.new(**parts.to_h, **changes)

        def word
          Replay::Literal.variable(parts.model).then { Guard::Shape::RESERVED.include?(_1.to_sym) ? "record" : _1 }
        end

        def steps
          [*("#{word}.save!(validate: false)" if parts.state == :forced),
           *parts.rows.map { |name, row| row.made_on("#{word}.#{name}") }, *("#{word}.reload" if parts.rows.any?),
           *parts.changes.map { |name, part| "#{word}.#{name} = #{part.ruby}" }]
        end

        # What makes it valid, less what is given.
        def recipe
          return {} if parts.state == :new

          @recipe ||= Recipe.of(parts.model)&.texts.to_h.except(*parts.fields.keys, *parts.owned)
        end
      end

      # Some rows that are in the database before a receiver is made.
      class Seeded < Search::Tuple
        def value = super.last

        def ruby = children.one? ? children.first.ruby : "(#{children.map(&:ruby).join("; ")})"

        def simpler = Search::Shrinker.sublists(children[...-1]).map { |rows| with([*rows, children.last]) }
      end
    end
  end
end
