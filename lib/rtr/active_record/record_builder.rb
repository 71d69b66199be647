# frozen_string_literal: true

module RTR
  module ActiveRecord
    # A counterexample's record, made in a sandbox. Its ghost fields are values for `object`, and text for `ruby`.
    class RecordBuilder
      # For each flag, the calls that set it on a real record.
      MARKS = {
        "saved?" => [[:instance_variable_set, :@new_record, false]],
        "destroyed?" => [[:instance_variable_set, :@destroyed, true]], "errors?" => [[:errors], %i[add base]]
      }.freeze
      private_constant :MARKS

      def self.install
        Model.build(::ActiveRecord::Base, object: ->(model, fields) { new(model, fields).object },
                                          ruby: ->(model, fields) { new(model, fields).ruby }, state: method(:state),
                                          holds: ->(record, fields) { new(record.class, fields).held_by?(record) })
      end

      def self.state(record)
        record.class.attribute_types.keys.to_h { |name| [name.to_sym, record.read_attribute(name)] }
      end

      def initialize(model, fields)
        @model = model
        @table = Table.of(model)
        @construction = Construction.new(model)
        @fields = fields.transform_keys(&:name)
      end

      def object
        columns, parents, orphaned = parts(nil) { |column, position| column.names[position] }
        @model.new.tap do |record|
          columns.each { |name, value| record[name] = value }
          parents.each { |name, parent| record.association(name.to_sym).writer(parent) }
          orphaned.each { |name| record.association(name.to_sym).target = nil }
          mark(record)
        end
      end

      def ruby
        columns, parents, orphaned = parts("nil") { |column, position| column.names[Integer(position)].inspect }
        changed = columns.reject { |name, text| @construction.default_text(name) == text }
        direct, indirect = changed.merge(parents).partition { |name, _| plain_writer?(name) }
        steps = indirect.map { step(*_1) } + orphaned.map { "record.association(:#{_1}).target = nil" } + marking
        steps.empty? ? construction(direct) : "#{construction(direct)}.tap { |record| #{steps.join("; ")} }"
      end

      # Rails rounds some values, and sets a parent's key and the class's name itself.
      def held_by?(record)
        @fields.slice(*@table.columns.keys).all? do |name, value|
          names = @table.columns[name].names
          real = record.read_attribute(name)
          real == (names && value ? names[value] : value) || [real, value].all? { _1.try(:nan?) }
        end
      end

      private

      def construction(attributes)
        pairs = attributes.map { |name, text| Replay::Literal.pair(name.to_sym.inspect, text) }
        "#{Replay::Literal.mod(@model)}.new#{"(#{pairs.join(", ")})" if pairs.any?}"
      end

      # The columns, the parents that are present, and the names of those that have a key but no row.
      def parts(nothing)
        parents = @fields.slice(*@table.parents.keys).reject { |_, parent| nothing == parent }
        columns = @fields.slice(*@table.columns.keys).except(@model.inheritance_column, *parents.keys.map { key(_1) })
        columns = columns.to_h do |name, value|
          column = @table.columns[name]
          [name, column.names && nothing != value ? yield(column, value) : value]
        end
        [columns, parents, orphaned(parents, columns, nothing)]
      end

      def orphaned(parents, columns, nothing)
        (@table.parents.keys - parents.keys).reject { |name| nothing == columns.fetch(key(name), nothing) }
      end

      def key(parent)
        reflection = @table.parents[parent]
        reflection.foreign_key.to_s if reflection.belongs_to?
      end

      def plain_writer?(name) = ActiveRecord.own?(@model.instance_method(:"#{name}="))

      def step(name, text)
        @table.parents.key?(name) ? "record.association(:#{name}).writer(#{text})" : "record[#{name.inspect}] = #{text}"
      end

      def mark(record)
        marks(true, nil).each { |calls| calls.inject(record) { |receiver, call| receiver.public_send(*call) } }
      end

      def marking
        marks("true", "nil").map do |calls|
          texts = calls.map { |name, *values| values.empty? ? name : "#{name}(#{values.map(&:inspect).join(", ")})" }
          ["record", *texts].join(".")
        end
      end

      # A record that has no id is new, whatever its flag says.
      def marks(truth, nothing)
        possible = nothing == @fields.fetch(@model.primary_key, truth) ? MARKS.except("saved?") : MARKS
        possible.select { |flag, _| truth == @fields[flag] }.values
      end
    end
  end
end
