# frozen_string_literal: true

require_relative "column_values"
require_relative "mentions"
require_relative "record_literal"

module RTR
  module ActiveRecord
    module Runs
      # Draws records for one search. A record has many attributes, so mostly those that the code names get values.
      class Drawing
        FEW_COLUMNS = 6
        MOST_ROWS = 3
        DEEPEST = 2
        private_constant :FEW_COLUMNS, :MOST_ROWS, :DEEPEST

        class << self
          # Values that are known to matter, by model and column. With them, only valid records are drawn.
          attr_accessor :hints

          def of(generator) = (@drawings ||= {}.compare_by_identity)[generator] ||= new(generator)
        end

        def initialize(generator)
          @generator = generator
          @dice = generator.dice
          @mentions = Mentions.new(generator.reach)
          subject = generator.reach.subject
          @valid_only = !Drawing.hints.nil? || subject.nil? || subject.terms.contracts.any?(&:valid_records?)
          @values = ColumnValues.new(generator, @mentions, finite: @valid_only)
          # An audit has time for only a few runs.
          @frugal = !@valid_only && Search::Audit.running?
          @depth = 0
        end

        # `given` has values for some of its columns, and `owned` are those that its owner sets.
        def record(model, saved: false, owned: [], given: nil)
          @depth += 1
          @mentions.meet(model)
          table = Table.of(model)
          state = state_for(model, saved)
          needed = state == :new ? required(table) : given.to_h.transform_values { Search::Scalars.literal(_1) }
          fields = { **columns(table, state, !given.nil?), **parents(table, state), **keys(model) }.except(*owned)
          literal(table, state:, fields: fields.merge(needed), needed: needed.keys, owned:)
        ensure
          @depth -= 1
        end

        # The receiver, after some of the rows that earlier runs have looked for.
        def surround(receiver)
          return receiver unless SoughtRows.rows.any? && !@frugal && @dice.chance?(0.6)

          chosen = Array.new(@dice.within(1..2)) { @dice.prefer(SoughtRows.rows) }.uniq.select { Recipe.of(_1.first) }
          Seeded.new([*chosen.map { |model, given| record(model, saved: true, given:) }, receiver])
        end

        private

        def state_for(model, saved)
          return Recipe.of(model) ? :valid : Search::Runner.abandon if @valid_only
          return :new unless saved || (!@frugal && @dice.size.positive? && @dice.chance?(0.7) && Recipe.of(model))

          @dice.chance?(0.4) ? :valid : :forced
        end

        def literal(table, state:, fields:, **parts)
          return RecordLiteral.new(model: table.model, state:, fields:, **parts) if state == :new || @depth > 1

          rows = rows(table)
          RecordLiteral.new(model: table.model, state:, fields: shared(table, rows).merge(fields), rows:,
                            changes: changes(table, state), **parts)
        end

        # A row that was `sought` in a small table is all that the code has asked for, so any column may matter.
        def columns(table, state, sought)
          chosen = plain_columns(table).select do |column|
            @dice.chance?(sought && table.columns.size <= FEW_COLUMNS ? 0.6 : share(column))
          end
          chosen.to_h { |column| [column.name, hinted(table, column) || value(table, column, state)] }
        end

        def plain_columns(table)
          keys = [*table.model.primary_key, table.model.inheritance_column, *table.parents.flat_map(&:keys)]
          table.columns.except(*keys).values.select { |column| ColumnValues.for?(column) }
        end

        def share(column)
          return 0.75 if [column.name, *column.names].any? { |name| @mentions.include?(name) }

          @depth == 1 && @dice.size > Search::Dice::SMALL ? 0.04 : 0
        end

        def hinted(table, column)
          hint = Drawing.hints&.dig(table.model.base_class, column.name)
          Search::Scalars.literal(hint) if hint && @dice.chance?(0.6)
        end

        # A nil that the save would refuse is a run wasted.
        def value(table, column, state)
          is_refused = state != :new && column.schema&.null == false
          is_refused ||= state == :valid && Recipe.of(table.model)&.texts&.key?(column.name)
          @values.draw(column, may_be_nil: !is_refused && !column.required?)
        end

        # Under `columns = :schema`.
        def required(table)
          parents = table.parents.select(&:required?)
          columns = table.columns.except(*parents.flat_map(&:keys)).values
          columns.select! { |column| column.required? && ColumnValues.for?(column) }
          { **columns.to_h { |column| [column.name, @values.draw(column, may_be_nil: false)] },
            **parents.to_h { |parent| [parent.name.name, record(parent.models.first)] } }
        end

        # What the code asks about a change needs one after the save.
        def changes(table, state)
          asked = @valid_only ? [] : @mentions.changes
          return {} if asked.empty?

          parents = parents(table, state).select { |name, _| table.association(name).keys.intersect?(asked) }
          columns(table, :new, false).slice(*asked).merge(parents)
        end

        # An attribute of the model's own whose name says that it is a list of keys.
        def keys(model)
          writers = @mentions.grep(/\A\w+_ids\z/).filter_map { |name| VM::Reflect.find_method(model, :"#{name}=") }
          chosen = writers.reject { |writer| ActiveRecord.own?(writer) || @dice.chance?(0.6) }
          chosen.to_h { |writer| [writer.name.name.chop, @values.of_type("Array<1 or 2>")] }
        end

        def associations(table)
          all = @depth > DEEPEST ? [] : table.associations
          all.select { |one| [one.name.name, *one.keys].any? { @mentions.include?(_1) } && one.models.any? }
        end

        def parents(table, state)
          single = associations(table).reject { _1.collection? || _1.reflection.through_reflection? }
          single.select { @dice.chance?(0.6 / @depth) }
                .to_h { |parent| [parent.name.name, @generator.drawn { parent_value(parent, state) }] }
        end

        def parent_value(parent, state)
          model = @dice.prefer(@generator.objects.classes(@dice.pick(parent.models)).reject(&:abstract_class?))
          stored = stored(model) if parent.reflection.belongs_to? && @dice.chance?(0.5)
          stored || record(model, saved: state != :new && !Recipe.of(model).nil?)
        end

        def stored(model)
          count = Isolation.scratch?(model) ? Replay::Session.current.building { model.count }.to_i : 0
          return unless count.positive?

          skipped = @dice.below([count, 8].min)
          Search::Opaque.compiled("#{Replay::Literal.mod(model)}#{".offset(#{skipped})" if skipped.positive?}.first")
        end

        def rows(table)
          associations(table).select { _1.collection? && Recipe.of(_1.models.first) }.first(2).flat_map do |collection|
            collection.reflection.extensions.each { |extension| @mentions.meet(extension, rounds: 3) }
            Array.new(@dice.chance?(0.85) ? @dice.within(1..MOST_ROWS) : 0) do
              [collection.name, record(collection.models.first, saved: true, owned: collection.back_references)]
            end
          end
        end

        # A parent that its rows need is likely to have to be its own too.
        def shared(table, rows)
          needs = rows.filter_map { |_, row| Recipe.of(row.parts.model)&.texts }.reduce({}, :merge)
          own = table.parents.map { _1.name.name } - Recipe.of(table.model)&.texts.to_h.keys
          needs.slice(*own).transform_values { |text| Search::Opaque.compiled(text) }
        end
      end
    end
  end
end
