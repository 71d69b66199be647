# frozen_string_literal: true

module RTR
  module ActiveRecord
    # What a model's `new` does. It may run the program's code, as a custom type does, so only a sandbox tries it.
    class Construction
      STEPS = %i[initialize init_internals initialize_internals_callback ensure_proper_type
                 populate_with_current_scope_attributes].freeze
      SECONDS = 10
      private_constant :STEPS, :SECONDS

      def initialize(model)
        @model = model
      end

      # Whether it runs Active Record's code alone.
      def inert?
        @model._initialize_callbacks.empty? && !computed_default? && ActiveRecord.own?(@model.method(:new)) &&
          Table.of(@model).as_rails_has?(*STEPS)
      end

      # In a sandbox, a column's value in a new record as Ruby, unless the program's code has a say in that.
      def default_text(name) = (@model.column_defaults[name].inspect if inert? && unscoped?)

      # Nil if the new record's columns cannot be told.
      def stand_in
        table = Table.of(@model)
        fields, variables = table.remember(:new) { observe(table) } if predictable?(table)
        return unless fields&.values&.all?

        Model.new(<<~RUBY, assumptions: ["no `scoping` block is running when a #{@model.name} is made"])
          def new(attributes = nil, &block)
            record = __rtr_allocate(self)
            #{fields.map { |field, text| "__rtr_set(record, #{field.inspect}, #{text})" }.join("\n")}
            #{own_state(variables)}
            record.assign_attributes(attributes) if attributes
            block&.call(record)
            record
          end
        RUBY
      end

      private

      # The ghost fields of a new record as Ruby, and the names of its instance variables.
      def observe(table)
        Sandbox.run(seconds: SECONDS) do
          fields = table.fields.keys.to_h { |field| [field, Table::FLAGS.key?(field) ? "false" : "nil"] }
          table.columns.each { |name, column| fields[column.field] = column.literal(@model.column_defaults[name]) }
          [fields, @model.unscoped { @model.new }.instance_variables] unless default_key?(table)
        end.value
      end

      # The model's own methods can read Rails's instance variables, so a proof must not take those for unset.
      def own_state(names)
        writes = names.map { |name| "__rtr_set(record, #{name.inspect}, __rtr_some(:object))" }
        "unless __rtr_concrete?\n#{writes.join("\n")}\nend"
      end

      # Under `columns = :schema`, a new record's empty columns would break what is assumed of every record.
      def predictable?(table)
        table.columns.any? && inert? && !Table.trust_schema? && !table.columns.key?(@model.inheritance_column) &&
          unscoped?
      end

      def unscoped? = Scopes.new(@model).defaults.empty?

      # Whether a foreign key has a default, which would give a new record a parent.
      def default_key?(table) = @model.column_defaults.any? { |name, value| !value.nil? && table.key?(name) }

      def computed_default?
        defaults = @model._default_attributes
        @model.attribute_names.any? { |name| Proc === defaults[name].instance_variable_get(:@user_provided_value) }
      end
    end
  end
end
