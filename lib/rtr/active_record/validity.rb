# frozen_string_literal: true

module RTR
  module ActiveRecord
    # Writes what `records: :valid` says of one field: that it fits the schema, and passes the validations that read it.
    #
    # To leave a validation out only assumes less, so those that would cost a proof much are.
    class Validity
      ASSUMPTION = "the records that are passed in or loaded are saved, and pass their validations as they stand"

      def initialize(table, name)
        @table = table
        @model = table.model
        @callbacks = Callbacks.new(table, :validate, "of #{name}")
        @interference = Interference.new(table)
        @name = name
      end

      def model
        facts = name == "saved?" ? ["__rtr_keyed?"] : schema_facts(@table.columns[name])
        kept, steps = validations.partition { |callback| parent_kept?(callback) }
        facts << "!__send__(#{name.to_sym.inspect}).nil?" if kept.any?
        assumptions = kept.map { "the #{name} of a saved #{@model.name} has not been deleted" } + enum_assumptions
        Model::StandIns.glue("context = :update\n#{["true", *facts, *passing(steps)].join(" && ")}", assumptions:)
      end

      private

      attr_reader :name

      # An enum reads as nil if its column holds a value that has no name.
      def enum_assumptions = [@table.columns[name]].select { _1&.names && _1.schema&.null == false }.map(&:well_formed)

      def validations
        reading = @interference.in_force(@callbacks.chain).select { reads?(Callbacks.filter(_1), name.to_sym) }
        reading.reject { @interference.disturbs?(_1) && (parent_kept?(_1) || !preparations) }
      end

      # The calls of the callbacks that write before the validations. Nil unless a fact can run them all.
      def preparations
        before = Callbacks.new(@table, :validation, "of #{name}")
        writers = @interference.writers
        return unless writers.all? { _1.name == :validation && _1.kind == :before && plain?(before, _1) }

        writers.map { |callback| before.guarded(callback) }
      end

      def plain?(callbacks, callback)
        bytecode = callbacks.code(Callbacks.filter(callback))&.then { |code| VM::Bytecode.of(code) }
        bytecode&.constant_names&.empty? &&
          bytecode.own_calls.all? { |called| @table.columns.key?(called.name.sub(/[=?]\z/, "")) }
      end

      def passing(steps)
        calls = steps.map { |callback| @callbacks.guarded(callback) }
        calls = preparations.to_a + calls if steps.any? { |callback| @interference.disturbs?(callback) }
        "::#{StandIns::Validity}.pass?(self) {\n#{calls.join("\n")}\n}" if calls.any?
      end

      def schema_facts(column)
        return [] unless column&.present_type

        value = "#{Model::Literal::PRIMITIVES}.get(self, #{column.field.inspect})"
        [*("!#{value}.nil?" if column.schema&.null == false && column.kind != :json),
         *("!(::Float === #{value})" if column.type.may_be_infinite?),
         *("#{value} != #{column.names.size}" if column.lenient?)]
      end

      # From Rails 7.1 a required parent is looked for only when its key changes.
      def parent_kept?(callback)
        tests = callback.instance_variable_get(:@if)
        tests.one? && Proc === tests[0] && ActiveRecord.own?(tests[0]) &&
          tests[0].source_location.first.end_with?("/builder/belongs_to.rb")
      end

      def reads?(filter, name)
        return filter.attributes.include?(name) && filter.kind != :uniqueness if ::ActiveModel::EachValidator === filter

        bytecode = @callbacks.code(filter)&.then { |code| VM::Bytecode.of(code) }
        bytecode&.calls?([name, :"#{name}?"]) && bytecode.own_calls.all? { |called| simple?(called) }
      end

      def simple?(name)
        name == :errors || @table.columns.key?(name.name.delete_suffix("?")) ||
          ActiveRecord.enum_method?(VM::Reflect.find_method(@model, name)) ||
          @table.association(name.name)&.then { |association| !association.collection? }
      end
    end
  end
end
