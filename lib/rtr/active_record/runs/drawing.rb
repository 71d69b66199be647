# frozen_string_literal: true

require_relative "record_literal"

module RTR
  module ActiveRecord
    module Runs
      # Draws records for one search. A record has many attributes, so mostly those that the code names are given values.
      class Drawing
        VALUES = { integer: "Integer", float: "Float", decimal: "BigDecimal", string: "String", boolean: "%bool",
                   date: "Date", time: "Time", time_of_day: "Time", array: "Array<String or Integer>",
                   json: "Hash<String, Integer or String> or Array<Integer or String> or String or Integer",
                   serialized: "Array<String or Integer> or Hash<String, Integer or String>" }.freeze
        QUERIES = /\A(where|find|all|count|first|last|exists\?|pluck|pick|sum|minimum|maximum|order|joins|unscoped)(_|\z)/
        MOST_ROWS = 3
        private_constant :VALUES, :QUERIES, :MOST_ROWS

        class << self
          # Values that are known to matter, by model and column. With them, only valid records are drawn.
          attr_accessor :hints

          def of(generator) = (@drawings ||= {}.compare_by_identity)[generator] ||= new(generator)
        end

        def initialize(generator)
          @generator = generator
          @dice = generator.dice
          @reach = generator.reach
          @valid_only = !Drawing.hints.nil? || @reach.subject.nil? ||
                        @reach.subject.terms.contracts.any?(&:valid_records?)
          @depth = 0
          @met = {}
        end

        def record(model, saved: false, owned: [])
          meet(model)
          @depth += 1
          state = state_for(model, saved)
          table = Table.of(model)
          needed = Table.trust_schema? && state == :new ? required(table) : {}
          fields = columns(table, owned).merge(parents(table, state, owned), needed)
          RecordLiteral.new(model:, state:, fields:, rows: state == :new ? [] : rows(table), needed: needed.keys, owned:)
        ensure
          @depth -= 1
        end

        # The receiver, after some rows of the models that the code may query.
        def surround(receiver)
          models = @reach.modules.map { VM::Reflect.home(_1) }.select { Dispatch.model?(_1) && !_1.abstract_class? }
          return receiver unless models.any? && @dice.size > Search::Dice::SIMPLEST && @dice.chance?(0.5) && names.any?(QUERIES)

          chosen = Array.new(@dice.within(1..2)) { @dice.pick(models) }.select { |model| Recipe.of(model) }
          Seeded.new([*chosen.map { |model| record(model, saved: true) }, receiver])
        end

        private

        def state_for(model, saved)
          return Recipe.of(model) ? :valid : Search::Runner.abandon if @valid_only
          return :new unless saved || (@dice.size > Search::Dice::SIMPLEST && @dice.chance?(0.5) && Recipe.of(model))

          @dice.chance?(0.7) ? :valid : :forced
        end

        # The methods of this model that the code calls are within reach too.
        def meet(model, extensions = [])
          return if @met[[model, extensions]] == names.size

          holders = [model, *extensions]
          methods = holders.product(names.to_a).filter_map { |holder, name| VM::Reflect.find_method(holder, name.to_sym) }
          @reach.add(methods.map { Guard.unwrap(_1) }.select { Uses.program?(_1) && !ActiveRecord.rails_own?(_1) }.first(8))
          @met[[model, extensions]] = names.size
        end

        # What the code calls, and the words in its Symbols and Strings, which may be SQL.
        def names
          @names = nil unless @read == (@read = @reach.listings.size)
          @names ||= begin
            words = (@reach.dictionary[Symbol] + @reach.dictionary[String]).flat_map { _1.to_s.scan(/[a-z_]\w+/) }
            (@reach.listings.flat_map(&:calls).compact.map(&:name) + words).to_set
          end
        end

        def named?(name)
          @stems = nil unless @stemmed.equal?(@stemmed = names)
          @stems ||= names.to_set { _1.sub(/\A(saved_change_to|will_save_change_to)_/, "").sub(/(_changed|_was|_before_last_save)?[?=!]?\z/, "") }
          @stems.include?(name)
        end

        def columns(table, owned)
          keys = [*table.model.primary_key, table.model.inheritance_column, *table.parents.flat_map(&:keys), *owned]
          chosen = table.columns.except(*keys).values.select { |column| @dice.chance?(share(column)) }
          chosen.filter_map { |column| value(table, column)&.then { [column.name, _1] } }.to_h
        end

        def share(column)
          return 0.75 if named?(column.name) || column.names&.any? { |name| named?(name) }

          @depth < 3 && @dice.size > Search::Dice::SMALL ? 0.06 : 0
        end

        def value(table, column)
          hint = Drawing.hints&.dig(table.model.base_class, column.name)
          return Search::Scalars.literal(hint) if !hint.nil? && @dice.chance?(0.6)

          @generator.drawn { column_value(column) } if column.names || VALUES.key?(column.kind) || column.kind == :custom
        end

        def column_value(column, may_be_nil: !column.required?)
          return Search::Opaque.of(nil) if may_be_nil && @dice.chance?(0.15)
          return Search::Opaque.of(@dice.pick(column.names)) if column.names
          return Search::Opaque.compiled("Float::INFINITY") if infinite?(column)

          word = @dice.word(Symbol) if column.kind == :string && @dice.chance?(0.2)
          word ? Search::Scalars.literal(word.name) : typed(VALUES.fetch(column.kind, "String or Integer or Time"), column)
        end

        def infinite?(column) = column.type.may_be_infinite? && !Table.trust_schema? && !@valid_only && @dice.chance?(0.2)

        def typed(text, column)
          text = "BigDecimal amount { amount.finite? }" if column.kind == :decimal && Table.trust_schema?
          @generator.draw(Search::Generator.type(text), Check::Frame.new(nil))
        end

        def required(table)
          columns = table.columns.values.select { |column| column.required? && (column.names || VALUES.key?(column.kind)) }
          parents = table.parents.select(&:required?)
          fields = columns.reject { |column| parents.any? { _1.keys.include?(column.name) } }
          fields.to_h { |column| [column.name, @generator.drawn { column_value(column) }] }
                .merge(parents.to_h { |parent| [parent.name.name, record(parent.models.first)] })
        end

        def associations(table)
          found = table.model.reflect_on_all_associations.filter_map { |reflection| table.association(reflection.name.name) }
          @depth > 2 ? [] : found.select { |it| [it.name.name, *it.keys].any? { named?(_1) } && it.models.any? }
        end

        def parents(table, state, owned)
          chosen = associations(table).reject { _1.collection? || _1.reflection.through_reflection? || owned.include?(_1.name.name) }
          chosen.select { @dice.chance?(0.6) }.to_h do |parent|
            [parent.name.name, @generator.drawn { parent_value(parent, state) }]
          end
        end

        def parent_value(parent, state)
          model = @dice.prefer(@generator.objects.classes(@dice.pick(parent.models)).reject(&:abstract_class?))
          count = Isolation.scratch?(model) ? model.count : 0
          is_stored = count.positive? && parent.reflection.belongs_to? && @dice.chance?(0.5)
          meet(model)
          return record(model, saved: state != :new && !Recipe.of(model).nil?) unless is_stored

          Search::Opaque.compiled("#{Replay::Literal.mod(model)}.offset(#{@dice.below([count, 8].min)}).first".sub(".offset(0)", ""))
        end

        def rows(table)
          associations(table).select(&:collection?).flat_map do |collection|
            model = collection.models.first
            next [] unless Recipe.of(model)

            meet(model, collection.reflection.extensions)
            Array.new(@dice.within(0..[@dice.size + 1, MOST_ROWS].min)) do
              [collection.name, record(model, saved: true, owned: collection.back_references)]
            end
          end
        end
      end
    end
  end
end
