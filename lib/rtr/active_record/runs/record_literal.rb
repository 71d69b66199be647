# frozen_string_literal: true

module RTR
  module ActiveRecord
    module Runs
      # A record among a search's inputs: made by `new`, and perhaps saved, with some rows in its collections.
      class RecordLiteral < Search::Expression
        # `state` is :new, :valid (saved), or :forced (saved without its validations).
        # `fields` has an Expression for each attribute, and `rows` pairs of a collection's name and a RecordLiteral.
        # The `needed` fields may not be left out, and the `owned` ones are set by the collection that it is made in.
        Parts = Struct.new(:model, :state, :fields, :rows, :needed, :owned, keyword_init: true)

        attr_reader :parts

        def initialize(**parts)
          super()
          @parts = Parts.new(rows: [], needed: [], owned: [], **parts)
        end

        def children = parts.fields.values + parts.rows.map(&:last)

        def with(children)
          fields, rows = children.partition.with_index { |_, index| index < parts.fields.size }
          changed(fields: parts.fields.keys.zip(fields).to_h, rows: parts.rows.map(&:first).zip(rows))
        end

        def near(dice)
          row = dice.pick(parts.rows)
          changed(rows: row && dice.chance?(0.6) ? [*parts.rows, row] : parts.rows.drop(1))
        end

        def varies? = parts.rows.any?

        def costly? = parts.state != :new || super

        def simpler
          optional = parts.fields.keys - parts.needed
          Search::Shrinker.sublists(parts.rows).map { |rows| changed(rows:) } +
            Search::Shrinker.sublists(optional).map { |kept| changed(fields: parts.fields.slice(*parts.needed, *kept)) } +
            (parts.state == :forced ? [changed(state: :valid)] : [])
        end

        def value = Replay::Session.current.building { make(parts.model) } || Search::Runner.abandon

        def ruby = made_on(Replay::Literal.mod(parts.model))

        protected

        # `maker` is the model, or a collection of its owner's.
        def make(maker)
          attributes = recipe.transform_values { Recipe.evaluate(_1) }.merge(parts.fields.transform_values(&:value))
          record = parts.state == :valid ? maker.create!(attributes) : maker.new(attributes)
          record.save!(validate: false) if parts.state == :forced
          parts.rows.each { |name, row| row.make(record.public_send(name)) }
          parts.rows.any? ? record.reload : record
        end

        def made_on(maker)
          pairs = recipe.merge(parts.fields.transform_values(&:ruby)).map { Replay::Literal.pair(_1.to_sym.inspect, _2) }
          made = "#{maker}.#{parts.state == :valid ? "create!" : "new"}#{"(#{pairs.join(", ")})" if pairs.any?}"
          steps.empty? ? made : "#{made}.tap { |#{word}| #{steps.join("; ")} }#{".reload" if parts.rows.any?}"
        end

        private

        def changed(**changes) = RecordLiteral.new(**parts.to_h, **changes)

        def word = Replay::Literal.variable(parts.model).then { Guard::Shape::RESERVED.include?(_1.to_sym) ? "record" : _1 }

        def steps
          [*("#{word}.save!(validate: false)" if parts.state == :forced),
           *parts.rows.map { |name, row| row.made_on("#{word}.#{name}") }]
        end

        # What makes it valid, less what is given.
        def recipe
          @recipe ||= parts.state == :new ? {} : Recipe.of(parts.model)&.texts.to_h.except(*parts.fields.keys, *parts.owned)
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
