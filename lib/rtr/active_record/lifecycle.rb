# frozen_string_literal: true

module RTR
  module ActiveRecord
    # Writes what happens to one model's columns when a record is made, stamped or stored.
    class Lifecycle
      P = Model::Literal::PRIMITIVES
      PERSISTENCE = "::#{StandIns::Persistence}".freeze
      PLAIN = %i[integer float decimal string boolean].freeze
      private_constant :P, :PERSISTENCE, :PLAIN

      def initialize(table)
        @table = table
        @model = table.model
        @literal = Model::Literal.new("#{@model.name} default")
      end

      # A field that is not set reads as nil.
      def defaults
        scoped = Scopes.new(@model).gives_attributes? ? [*default_scoping, "__rtr_take_scope"] : []
        glue([*unflagged, revise, *columns.filter_map { default(_1) }, *rails_variables, *scoped],
             assumptions: ["no `scoping` block is running when a #{@model.base_class.name} is made", *late_defaults])
      end

      # A scope gives its values to the writers, and those of the program's own may do more.
      def take_scope
        writes = with_own_writers.map do |column|
          "::#{StandIns::Records}.take_sought(self, #{column.field.inspect}, #{(column.type.text || "%any").dump})"
        end
        glue([*writes, *forget(columns)])
      end

      def any_row
        glue([*unflagged, set(:saved?, "true"), revise, *rails_variables, *forget(columns), "__rtr_give_key"])
      end

      def forget_parents = glue(forget(@table.columns.values_at(*@table.parents.flat_map(&:keys)).compact))

      def forget_column(name)
        column = @table.column_named(name)
        column ? glue(["#{P}.mark(:assigned)", *forget([column])]) : Model::UNSEEN
      end

      def keyed?
        tests = @table.keys.map { |key| "!#{P}.get(self, #{key.field.inspect}).nil?" }
        glue([["true", *tests].join(" && ")], assumptions: ["a saved #{@model.base_class.name} has its primary key"])
      end

      def give_key
        glue(@table.keys.map do |key|
          "#{set(key.field, fresh(key.present_type || "%any"))} unless #{P}.get(self, #{key.field.inspect})"
        end)
      end

      # Once a record has its key, what that leads to is looked for in the database.
      def forget_children
        children = @table.found_by(@table.keys.map(&:name))
        glue(children.map { |child| "#{set(child.name, fresh(child.type))} unless #{get(child.name)}" })
      end

      def forget_key = glue(@table.keys.map { |key| set(key.field, fresh(key.value_type)) })

      def stamp
        stamps = timestamps.map do |action, names|
          is_stamped = action == :touch || @model.record_timestamps
          stamped = is_stamped ? names.filter_map { @table.column_named(_1) }.uniq : []
          calls = stamped.map do |column|
            "#{PERSISTENCE}.stamp(self, #{column.field.inspect}, #{(column.type.text || "%any").dump}, action)"
          end
          "if action == :#{action}\n#{calls.join("\n")}\nend"
        end
        Model::StandIns.glue(stamps.join("\n"), ["action"])
      end

      # Rails reads back what it has stored. For most columns that is an equal value.
      def read_back
        changing = columns.reject { |column| read_back_equal?(column) } - @table.keys
        forgotten = changing.map { |column| set(column.field, fresh(column.field_type)) }
        glue([set(:coerced?, "false"), revise, *forgotten, *rezoned(columns - changing)],
             assumptions: ["a column's value is neither changed in place nor compared by identity across a save"])
      end

      def count_in_parents
        counts = @table.parents.any? { |parent| parent.reflection.options[:counter_cache] }
        glue([*("#{P}.unseen(self, :update_counters)" if counts)])
      end

      private

      def columns = @table.columns.values

      def glue(lines, assumptions: []) = Model::StandIns.glue(lines.join("\n"), assumptions:)

      def set(field, text) = "#{P}.set(self, #{field.inspect}, #{text})"

      def get(field) = "#{P}.get(self, #{field.inspect})"

      def fresh(type) = "#{P}.fresh(#{type.dump})"

      def with_own_writers = columns.reject { |column| @table.as_rails_has?(:"#{column.name}=") }

      # Building it marks the columns that it asks for.
      def default_scoping
        return [] if with_own_writers.empty?

        [Scopes.new(@model).followed? ? "::#{StandIns::Relations}.all(self.class)" : "#{P}.mark(:sought)"]
      end

      def unflagged = Table::FLAGS.map { set(_1, "false") }

      # The model's own methods can read Rails's instance variables.
      def rails_variables = Internals.instance_variables_read_by(@model).map { |name| set(name, fresh("%any")) }

      def forget(some)
        some.map { |column| set(column.field, fresh(column.field_type)) } +
          @table.found_by(some.map(&:name)).map { |other| set(other.name, fresh(other.type)) }
      end

      def timestamps
        created, updated = %w[create update].map { @model.send(:"timestamp_attributes_for_#{_1}_in_model") }
        { create: created + updated, update: updated, touch: updated }
      end

      def default(column)
        attribute = @model._default_attributes[column.name]
        return set(column.field, "::String.new(#{@model.sti_name.dump})") if subclass_name?(column)
        return assigned(column, attribute.instance_variable_get(:@user_provided_value)) if given?(attribute)
        return set(column.field, fresh(column.field_type)) unless predictable?(column, attribute)

        stored(column, attribute.dup.value)
      end

      def subclass_name?(column) = column.name == @model.inheritance_column && @model.finder_needs_type_condition?

      def given?(attribute) = attribute.instance_variable_defined?(:@user_provided_value)

      # To read any other would run the program's own type or coder.
      def predictable?(column, attribute)
        PLAIN.include?(column.kind) || column.names ||
          (attribute.value_before_type_cast.nil? && !%i[custom serialized other].include?(column.kind))
      end

      def assigned(column, value)
        write = "__send__(#{:"__rtr_write_#{column.name}".inspect}, #{@literal.of(value)}#{".call" if Proc === value})"
        return write unless late?(value)

        "#{write}\n#{set(column.field, fresh(column.present_type || "%any"))} unless #{get(column.field)}.nil?"
      end

      # Rails calls a default's block at the first read, by when it may give another value.
      def late?(value) = Proc === value && !VM::Bytecode.of(value)&.literal?

      def late_defaults
        defaults = @model._default_attributes
        late = columns.select { late?(defaults[_1.name].instance_variable_get(:@user_provided_value)) }
        late.map { "only the value of the default of #{_1.label} depends on when it runs, and not whether it is nil" }
      end

      def rezoned(kept)
        times = kept.select { _1.kind == :time }
        times.map { "#{PERSISTENCE}.rezone(self, #{_1.field.inspect}, #{_1.type.zoned?})" }
      end

      def stored(column, value)
        return if value.nil?

        parents = @table.found_by([column.name])
        [set(column.field, @literal.of(column.names ? column.names.index(value) : value)),
         *parents.map { |parent| set(parent.name, fresh(parent.type)) }].join("\n")
      end

      def computed?(column)
        column.schema&.default_function || column.schema.try(:virtual?) || column.type.normalizers.any? ||
          (@model.locking_enabled? && column.name == @model.locking_column)
      end

      def read_back_equal?(column)
        return column.mapping.values.uniq.size == column.names.size && !column.lenient? if column.names

        [*PLAIN, :date, :time].include?(column.kind) && !computed?(column)
      end

      def revise = set(:revision, fresh("::Integer"))
    end
  end
end
