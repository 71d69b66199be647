# frozen_string_literal: true

module RTR
  module ActiveRecord
    # A counterexample's record, from its ghost fields. They are values for `object`, and Ruby text for `ruby`.
    class Specimen
      def self.install
        Model.build(::ActiveRecord::Base, object: ->(model, fields) { new(model, fields).object },
                                          ruby: ->(model, fields) { new(model, fields).ruby }, state: method(:state))
      end

      def self.state(record)
        record.class.attribute_types.keys.to_h { |name| [name.to_sym, record.read_attribute(name)] }
      end

      def initialize(model, fields)
        @model = model
        @table = Table.of(model)
        @fields = fields.transform_keys(&:name)
      end

      def object
        raise ArgumentError, "making a #{@model} runs the program's own code" unless inert_constructor?

        Tripwire.arm
        columns, parents, orphaned = parts(nil) { |column, position| column.names[position] }
        @model.new.tap do |record|
          columns.each { |name, value| record[name] = value }
          parents.each { |name, parent| record.association(name.to_sym).writer(parent) }
          orphaned.each { |name| record.association(name.to_sym).target = nil }
        end
      end

      def ruby
        columns, parents, orphaned = parts("nil") { |column, position| column.names[Integer(position)].inspect }
        changed = columns.reject { |name, text| default_text(name) == text }
        direct, indirect = changed.merge(parents).partition { |name, _| plain_writer?(name) }
        steps = indirect.map { step(*_1) } + orphaned.map { |name| "record.association(:#{name}).target = nil" }
        steps.empty? ? construction(direct) : "#{construction(direct)}.tap { |record| #{steps.join("; ")} }"
      end

      private

      def construction(attributes)
        pairs = attributes.map { |name, text| Replay::Literal.pair(name.to_sym.inspect, text) }
        "#{@model.name}.new#{"(#{pairs.join(", ")})" if pairs.any?}"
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

      def default_text(name) = (@model.column_defaults[name].inspect unless computed_default?)

      def computed_default?
        defaults = @model._default_attributes
        @model.attribute_names.any? { |name| Proc === defaults[name].instance_variable_get(:@user_provided_value) }
      end

      def plain_writer?(name) = ActiveRecord.own?(@model.instance_method(:"#{name}="))

      def step(name, text)
        @table.parents.key?(name) ? "record.association(:#{name}).writer(#{text})" : "record[#{name.inspect}] = #{text}"
      end

      # The engine has not followed what `new` runs, so it must be Active Record's code alone.
      def inert_constructor?
        @model._initialize_callbacks.empty? && !computed_default? &&
          [@model.instance_method(:initialize), @model.method(:new)].all? { |method| ActiveRecord.own?(method) }
      end
    end
  end
end
