# frozen_string_literal: true

module RTR
  module ActiveRecord
    # How a model's own callbacks may let a record be `valid?` though, as it was stored, it fails a validation,
    # and whether they write other rows.
    #
    # It goes by the names that they call, and that the model's methods of those names call.
    class Interference
      ANY_WRITE = %i[[]= write_attribute assign_attributes attributes= send public_send __send__ increment decrement
                     toggle update update! update_attribute update_column update_columns].freeze
      REMOVALS = %i[delete clear reject! delete_if].freeze
      SAVING = /\A(save|create|update|destroy|touch|find_or_create_by|first_or_create)!?\z/
      private_constant :ANY_WRITE, :REMOVALS, :SAVING

      def initialize(table)
        @table = table
        @callbacks = Callbacks.new(table, :validation)
        @all = @callbacks.chain + Callbacks.new(table, :validate).chain
        @calls = {}.compare_by_identity
      end

      # The validations that are sure to run, and whose errors stay.
      def in_force(chain)
        return [] if @all.any? { |callback| calls(callback).then { _1.include?(:errors) && _1.intersect?(REMOVALS) } }

        chain.take_while { |callback| !calls(callback).include?(:throw) }
      end

      # The callbacks that may write a column or a parent before some validation.
      def writers = @writers ||= @all.select { |callback| callback.kind != :after && written(callback).any? }

      # Whether one of those may write what the validation reads.
      def disturbs?(validation)
        read = reach([*subjects(Callbacks.filter(validation)), *conditions(validation)])
        fields = read.flat_map { |name| fields_behind(name.name.delete_suffix("?")) }
        writers.any? { |callback| written(callback).intersect?(fields) }
      end

      # Whether a callback may save a record, which is then undone if the model's own save is.
      def saves_others?
        chains = %i[save create update destroy touch].flat_map { |event| Callbacks.new(@table, event).chain }
        (@all + chains).any? { |callback| calls(callback).any?(SAVING) }
      end

      private

      def calls(callback) = @calls[callback] ||= reach(code_of(Callbacks.filter(callback), callback))

      def code_of(filter, callback)
        return [filter] if Symbol === filter || Proc === filter

        names = [:validate_each, callback.send(:current_scopes).join("_").to_sym]
        names.filter_map { |name| filter.method(name) if filter.respond_to?(name) }
      end

      def subjects(filter)
        ::ActiveModel::EachValidator === filter ? filter.attributes + filter.options.values : [filter]
      end

      def conditions(callback) = %i[@if @unless].flat_map { |name| callback.instance_variable_get(name) }

      def written(callback)
        names = calls(callback)
        return @table.columns.keys + @table.associations.map { _1.name.name } if names.intersect?(ANY_WRITE)

        names.filter_map { |name| name[/\A(?:build|create)_(\w+)/, 1] || name[/\A(\w+)=\z/, 1] }
             .flat_map { |name| fields_behind(name) }
      end

      def fields_behind(name)
        association = @table.association(name)
        association ? [name, *association.keys] : [*@table.column_named(name)&.name]
      end

      # Each item is a method's name or some code.
      def reach(items, found = [])
        items.each do |item|
          next if found.include?(item)

          found << item if Symbol === item
          code = Symbol === item ? @callbacks.code(item) : item
          reach(VM::Bytecode.of(code)&.called.to_a, found) if programs?(code)
        end
        found
      end

      def programs?(code)
        [Proc, Method, UnboundMethod].any? { _1 === code } && !ActiveRecord.rails_own?(code)
      end
    end
  end
end
