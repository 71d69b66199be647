# frozen_string_literal: true

module RTR
  module ActiveRecord
    module Runs
      # The values to try for an attribute that a model's validations refuse, as Ruby, the likeliest first.
      class Candidates
        # Each `%s` is where a unique value has its number.
        TEXTS = %w[a%s a%s@example.com Example-text-1%s https://example.com/a%s 1%s A%s].freeze
        OTHERS = { integer: %w[1 0 10], float: %w[1.0], decimal: %w[1], boolean: %w[true false],
                   date: ["Date.new(2024, 6, 15)", "Date.current", "Date.current + 1"], json: ['{ "a" => 1 }'],
                   array: ['["a"]'], time: ["Time.utc(2024, 6, 15)", "Time.now + 86400"], time_of_day: ['"12:00"'],
                   token: ['"00000000-0000-4000-8000-000000000001"'] }.freeze
        private_constant :TEXTS, :OTHERS

        def self.ruby(value) = Search::Scalars.literal(value).ruby.then { _1 unless _1.start_with?("#<") }

        def initialize(model, examples)
          @model = model
          @table = Table.of(model)
          @examples = examples
        end

        def for(name)
          association = @table.association(name)
          return parents(association) if association

          examples = @examples.filter_map { |row| Candidates.ruby(row[name]) if row.key?(name) }
          validators = @model.validators_on(name)
          (validators.flat_map { listed(_1) } + by_kind(name) + validators.flat_map { suggested(_1) } + examples).uniq
        end

        private

        # A row that is there is shared, so that records which belong together have the same parent.
        def parents(association)
          link = association.reflection
          return children(association) unless link.belongs_to? || link.through_reflection?

          models = association.models.flat_map { |model| [model, *model.descendants.select(&:name).sort_by(&:name)] }
          texts = models.first(4).lazy.map { |model| rows(model) }.find(&:any?).to_a
          association.collection? ? texts.map { |text| "[#{text}]" } : texts
        end

        # They are saved with their owner.
        def children(association)
          association.models.first(1).filter_map do |model|
            texts = Recipe.of(model)&.texts&.except(*association.back_references)
            made = "#{Replay::Literal.mod(model)}.new(#{Recipe.new(model, texts).arguments})" if texts
            made && association.collection? ? "[#{made}]" : made
          end
        end

        def rows(model)
          name = Replay::Literal.mod(model)
          made = Recipe.of(model)&.then { |recipe| "#{name}.create!#{"(#{recipe.arguments})" if recipe.texts.any?}" }
          return ["#{name}.first", "#{name}.last", *made] if model.exists?

          made ? ["#{name}.last || #{made}", made] : []
        end

        def listed(validator)
          members = validator.options[:in] || validator.options[:within] if validator.kind == :inclusion
          members = members.call(@model.new) if Proc === members
          members.respond_to?(:first) ? members.first(3).filter_map { Candidates.ruby(_1) } : []
        rescue StandardError
          []
        end

        def suggested(validator)
          options = validator.options
          case validator.kind
          when :length then options.values_at(:minimum, :is).grep(Integer).map { |size| ("a" * size).dump }
          when :numericality, :comparison
            options.values.grep(Numeric).flat_map { [_1, _1 + 1, _1 - 1] }.filter_map { Candidates.ruby(_1) }
          when :format then samples(options[:with])
          else []
          end
        end

        def samples(pattern)
          dice = Search::Dice.new("format", Search::Dictionary.new).tap { _1.size = Search::Dice::MEDIUM }
          Regexp === pattern ? Array.new(4) { Search::Pattern.of(pattern).sample(dice).inspect } : []
        end

        def by_kind(name)
          column = @table.columns[name]
          return column.names.first(2).map(&:dump) if column&.names

          number = unique?(name) ? "#{Replay::Literal.mod(@model.base_class)}.unscoped.count" : nil
          return ["#{number} + 1"] if number && column&.kind == :integer

          OTHERS[column&.kind] || TEXTS.map { number ? "format(#{_1.dump}, #{number})" : format(_1, nil).dump }
        end

        def unique?(name)
          @model.validators_on(name).any? { |validator| validator.kind == :uniqueness } ||
            @model.connection_pool.with_connection { |connection| connection.indexes(@model.table_name) }
                  .any? { |index| index.unique && index.columns == [name] }
        end
      end
    end
  end
end
