# frozen_string_literal: true

module RTR
  module ActiveRecord
    module Runs
      # The attributes with which `create!` makes a valid record of a model, as Ruby. They are found by asking the
      # validations what they miss.
      class Recipe
        MOST_TRIES = 20
        private_constant :MOST_TRIES

        @under_way = []

        class << self
          # Nil if none was found, or if the model has no scratch database.
          def of(model)
            return if @under_way.include?(model) || model.abstract_class? || !Isolation.scratch?(model)

            # One that is sought for the sake of another may fail only for want of that other.
            texts = Sandbox.remember([:recipe, VM::Ids.of(model)]) { find(model) || (return if @under_way.any?) }
            texts && new(model, texts)
          end

          # What the Ruby gives at the top level, with nothing checked meanwhile.
          def evaluate(ruby) = ((@compiled ||= {})[ruby] ||= RubyVM::InstructionSequence.compile(ruby)).eval

          private

          def find(model)
            @under_way << model
            Replay::Session.current.building { new(model, {}).complete }
          ensure
            @under_way.delete(model)
          end
        end

        attr_reader :texts

        def initialize(model, texts)
          @model = model
          @texts = texts
          @left = {}
        end

        def arguments = texts.map { |name, text| Replay::Literal.pair(name.to_sym.inspect, text) }.join(", ")

        def complete
          @examples = Examples.of(@model)
          @candidates = Candidates.new(@model, @examples)
          MOST_TRIES.times do
            refused = Isolation.briefly { attempt }
            return texts if refused.empty?
            return unless refused.count { |name| replace(name) }.positive? || take_example || add_any
          end
          nil
        end

        private

        # The names of the attributes that are in the way.
        def attempt
          record = @model.new(texts.transform_values { |text| Recipe.evaluate(text) })
          record.save ? [] : record.errors.attribute_names.map(&:to_s) | ["base"]
        rescue ::ActiveRecord::RecordNotUnique
          texts.keys.last(2) << "base"
        rescue StandardError
          missing(record)
        end

        # After an error, what the schema needs is tried, and then one parent at a time.
        def missing(record)
          table = Table.of(@model)
          needed = table.columns.values.select { |column| needed?(column) && record&.[](column.name).nil? }.map(&:name)
          needed = needed.map { owner_of(_1) } - texts.keys
          needed.any? ? needed : (table.parents.map { _1.name.name } - texts.keys).first(1) << "base"
        end

        def needed?(column)
          column.schema&.null == false && !column.schema.default_function && column.name != @model.primary_key &&
            !column.name.match?(/\A(created|updated)_(at|on)\z/)
        end

        def owner_of(name) = Table.of(@model).parents.find { |parent| parent.keys.include?(name) }&.name&.name || name

        def replace(name)
          name = owner_of(name[/\A\w*/])
          name = name.pluralize unless @model.public_method_defined?("#{name}=")
          return false unless @model.public_method_defined?("#{name}=")

          text = (@left[name] ||= @candidates.for(name)).shift
          texts[name] = text if text
        end

        # Nothing says what is missing, as when a callback halts the save.
        def add_any
          table = Table.of(@model)
          texts_first = table.columns.values.select { _1.kind == :string && _1.schema&.type == :text }.map(&:name)
          (table.parents.map { _1.name.name } + texts_first - texts.keys - @left.keys).any? { |name| replace(name) }
        end

        def take_example
          @examples.shift&.each { |name, value| Candidates.ruby(value)&.then { |text| texts[name] = text } }
        end
      end
    end
  end
end
