# frozen_string_literal: true

module RTR
  module ActiveRecord
    # One model's columns and associations, as they were when the latest proof first met it.
    class Table
      # Generated methods go through these, so a model that overrides one has columns that cannot be predicted.
      ACCESSORS = %i[_read_attribute _write_attribute attribute attribute= association].freeze
      # Each is false of a record from `new`. `coerced?` tells that a validated number was assigned as something else.
      FLAGS = { saved?: "%bool", destroyed?: "%bool", errors?: "%bool", coerced?: "%bool" }.freeze
      OWN_STATE = "only Active Record uses its own instance variables"
      private_constant :ACCESSORS

      class << self
        def of(model) = Native.slot(model, :rtr_table)&.then { _1 if _1.model.equal?(model) } || refresh(model)

        def refresh(model) = new(model).tap { |table| Native.fill_slot(model, :rtr_table, table) unless model.frozen? }

        def trust_schema? = RTR.configuration.columns == :schema
      end

      # `problem` says why there are no columns, and completes "which ...".
      attr_reader :model, :columns, :problem

      def initialize(model)
        @model = model
        @columns = {}
        @remembered = {}
        read_schema unless model.abstract_class? || model.equal?(::ActiveRecord::Base) || model.name.nil?
      rescue StandardError, LoadError => e
        @problem = "needs the columns of #{model.name}, and they cannot be read (#{e.class})"
      end

      def fields
        return {} if columns.empty?

        parents.each_value { |reflection| prepare_parent(reflection.klass) }
        types = parents.to_h do |name, reflection|
          [name.to_sym, "#{"nil or " unless required?(reflection)}::#{reflection.klass.name}"]
        end
        columns.values.to_h { |column| [column.field, column.field_type] }.merge(types, FLAGS)
      end

      # What the block gave the first time.
      def remember(key) = @remembered.fetch(key) { @remembered[key] = yield }

      # The primary key's column, if it has a model.
      def id = (columns[model.primary_key] if columns.any?)

      # The `belongs_to` and `has_one` associations whose class is known, by name.
      def parents = @parents ||= associations.reject { |_, reflection| reflection.collection? }

      def associations
        @associations ||= columns.empty? ? {} : model.reflect_on_all_associations.filter_map { usable(_1) }.to_h
      end

      # The name of a class that the association needs, if that is left for the program to load.
      def unloaded(reflection)
        return if World::Constants.may_autoload? || reflection.polymorphic?

        through = reflection.through_reflection&.then { unloaded(_1) }
        through || (if VM::Scope.around(reflection.active_record).autoloads?(reflection.class_name)
                      reflection.class_name
                    end)
      end

      def required?(reflection)
        Table.trust_schema? && reflection.belongs_to? &&
          model.validators_on(reflection.name).any? { _1.kind == :presence && _1.options[:message] == :required }
      end

      # Writing one of these also changes which record an association reads.
      def key?(name)
        Array(model.primary_key).include?(name) ||
          model.reflect_on_all_associations(:belongs_to).any? { Array(_1.foreign_key).map(&:to_s).include?(name) }
      end

      # Whether the program has no method of its own under any of these names, which a stand-in would go past.
      def as_rails_has?(*names)
        names.filter_map { |name| VM::Reflect.find_method(model, name) }.all? { |method| ActiveRecord.own?(method) }
      end

      private

      def read_schema
        load_schema(model)
        unless as_rails_has?(*ACCESSORS)
          return @problem = "is part of Active Record, whose way of reading columns #{model.name} overrides"
        end

        @columns = model.attribute_types.keys.to_h do |name|
          [name, Column.for(model, name, required: Table.trust_schema? && model.columns_hash[name]&.null == false)]
        end.compact
      end

      # A sandbox cannot ask the database, so all that `new` needs is read now.
      def load_schema(klass)
        klass.define_attribute_methods
        klass.primary_key
        klass._default_attributes
      end

      def prepare_parent(klass)
        load_schema(klass) if klass.connection_specification_name == model.connection_specification_name &&
                              klass.table_exists?
      rescue StandardError
        nil
      end

      def usable(reflection)
        return if unloaded(reflection)

        name = reflection.name.to_s
        [name, reflection] if !reflection.polymorphic? && reflection.klass.name && !model.attribute_types.key?(name)
      rescue NameError, ArgumentError, ::ActiveRecord::ActiveRecordError
        nil
      end
    end
  end
end
