# frozen_string_literal: true

module RTR
  module ActiveRecord
    # Writes the Ruby that makes one of the engine's records, in a sandbox. The ghost fields are given as Ruby too.
    class RecordBuilder
      AS_SAVED = "record.instance_variable_set(:@new_record, false)"
      private_constant :AS_SAVED

      class << self
        def install
          Model.build(::ActiveRecord::Base, object: ->(model, _) { model.new }, state: method(:state),
                                            ruby: ->(model, fields) { new(model, fields).ruby },
                                            holds: ->(record, fields) { new(record.class, fields).held_by?(record) },
                                            draw: ->(generator, model) { Runs::Drawing.of(generator).record(model) })
        end

        def install_runs
          # It is built on the search, which is loaded only when it is needed.
          Sandbox.before_fork { require_relative "runs/drawing" if RTR.const_defined?(:Search, false) }
          Model.surround { |generator, receiver| Runs::Drawing.of(generator).surround(receiver) }
          Model.vet { |contract, values| !contract.valid_records? || Runs::Review.all_valid?(values) }
          Model.redact { |text, ruby| Runs::Review.redact(text, ruby) }
          Model.review { |subject, report, effort| Runs::Review.new(subject, report, effort).report }
        end

        def state(record)
          hidden = record.class.try(:encrypted_attributes).to_a.map(&:to_s)
          (record.attribute_names - hidden).to_h { |name| [name.to_sym, record.read_attribute(name)] }
        end
      end

      def initialize(model, fields)
        @model = model
        @table = Table.of(model)
        @fields = fields.transform_keys(&:name)
      end

      def ruby
        steps = [*("record.destroy" if flag?("destroyed?")), *("record.errors.add(:base)" if flag?("errors?"))]
        (saved(steps) if flag?("saved?") || flag?("destroyed?")) || unsaved(steps)
      end

      # Rails rounds some values, and sets a parent's key and the class's name itself.
      def held_by?(record)
        return false if @fields.values_at("saved?", "coerced?").include?(true)

        @fields.slice(*@table.columns.keys).all? do |name, value|
          names = @table.columns[name].names
          real = record.read_attribute(name)
          real == (names && value ? names[value] : value) || [real, value].all? { _1.try(:nan?) }
        end
      end

      private

      def flag?(name) = @fields[name] == "true"

      # It is valid if it can be. If not, a valid record is changed after it is saved.
      def saved(steps)
        return unless RTR::Runs.loaded? && (recipe = Runs::Recipe.of(@model))

        given = attributes.except(*@model.primary_key)
        lost = lost_in(made("create!", recipe.texts.merge(given), []), given)
        changes = (lost || given).map { |name, text| assignment(name, text) }
        made("create!", lost ? recipe.texts.merge(given.except(*lost.keys)) : recipe.texts, changes + orphans + steps)
      end

      # The columns to which the save gives other values, or nil if it fails.
      def lost_in(ruby, given)
        Isolation.briefly do
          record = Runs::Recipe.evaluate(ruby)
          given.select { |name, text| @table.columns.key?(name) && record[name] != Runs::Recipe.evaluate(text) }
        end
      rescue StandardError, ScriptError
        nil
      end

      def unsaved(steps)
        blank = @model.new
        changed = attributes.reject { |name, text| @table.columns.key?(name) && blank[name].inspect == text }
        direct, indirect = changed.partition { |name, _| ActiveRecord.own?(@model.instance_method(:"#{name}=")) }
        as_saved = flag?("saved?") && @table.keys.all? { changed.key?(_1.name) } ? [AS_SAVED] : []
        made("new", direct, indirect.map { assignment(*_1) } + orphans + as_saved + steps)
      end

      def made(maker, attributes, steps)
        pairs = attributes.map { |name, text| Replay::Literal.pair(name.to_sym.inspect, text) }
        text = "#{Replay::Literal.mod(@model)}.#{maker}#{"(#{pairs.join(", ")})" if pairs.any?}"
        steps.empty? ? text : "#{text}.tap { |record| #{steps.join("; ")} }"
      end

      def parents = @parents ||= @fields.filter_map { |name, text| @table.association(name)&.then { [_1, text] } }.to_h

      # The columns, and the parents that are present, which set their own keys.
      def attributes
        present = parents.reject { |_, text| text == "nil" }
        columns = @fields.slice(*@table.columns.keys).except(@model.inheritance_column, *present.keys.flat_map(&:keys))
        columns.to_h { |name, text| [name, enum_name(name, text) || text] }
               .merge(present.transform_keys { |parent| parent.name.name })
      end

      def enum_name(name, text)
        @table.columns[name].names&.then { |names| (names[Integer(text)] || "other").inspect unless text == "nil" }
      end

      # A parent that is nil although there may be a key for it.
      def orphans
        absent = parents.select { |_, text| text == "nil" }
                        .select { |parent, _| parent.keys.any? { |key| @fields.fetch(key, "nil") != "nil" } }
        absent.keys.map { |parent| "record.association(#{parent.name.inspect}).target = nil" }
      end

      def assignment(name, text)
        @table.columns.key?(name) ? "record[#{name.inspect}] = #{text}" : "record.association(:#{name}).writer(#{text})"
      end
    end
  end
end
