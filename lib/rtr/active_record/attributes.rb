# frozen_string_literal: true

module RTR
  module ActiveRecord
    # Stand-ins for the methods that are generated for each column.
    class Attributes
      CHANGED = /\A(?:(.+)_(?:previously_)?changed|(?:will_save|saved)_change_to_(.+))\?\z/
      EARLIER = /\A(.+?)_(?:previously_was|was|before_last_save|in_database)\z/
      DECIMAL = "(Float number) -> BigDecimal amount { amount.finite? == number.finite? }"
      CHANGE_TEST = Model.new(<<~RUBY)
        def model(*all)
          return __rtr_changed(*all) if #{Queries::ONLY_KEYWORDS}

          #{Queries.untried("asks about a change with arguments that are not keywords")}
        end
      RUBY
      private_constant :CHANGED, :EARLIER, :DECIMAL, :CHANGE_TEST

      def initialize(table)
        @table = table
        @model = table.model
      end

      def stand_in(name) = accessor(name) || history(name)

      # The block that `enum` defined it with holds the column's name and the stored value.
      def enum(method)
        locals = Native.method_block(method).binding
        return unless (%i[name value] - locals.local_variables).empty?

        column = @table.columns[locals.local_variable_get(:name).to_s]
        stored = locals.local_variable_get(:value)
        return column&.enum_query(stored) if method.name.end_with?("?")

        label = @model.defined_enums[column.name].key(stored) if column && method.name.end_with?("!")
        Model.new("def model = update!(#{column.field.inspect} => #{label.dump})") if label
      end

      def ghost(name)
        kind, column = name.split("_", 2)
        case kind
        when "read" then Model::Ghosts::Ghost.new(accessor(column) || OPAQUE)
        when "write" then Model::Ghosts::Ghost.new(accessor("#{column}=") || OPAQUE)
        when "changed" then unforeseen("(*%any) -> %bool")
        when "earlier" then unforeseen("() -> #{@table.columns.fetch(column).value_type}")
        when "decimal" then unforeseen(DECIMAL, pure: true)
        end
      end

      private

      def unforeseen(signature, **options)
        Model::Ghosts::Ghost.new(Queries::UNTRIED, signature, options.empty? ? { modifies: [] } : options)
      end

      def accessor(name)
        base = name.delete_suffix("=").delete_suffix("?")
        column = @table.columns[@model.attribute_aliases.fetch(base, base)]
        suffix = name.delete_prefix(base)
        return unless column && (column.name == base || generated?("#{column.name}#{suffix}"))

        case suffix
        when "" then column.reader
        when "?" then column.query if generated?(column.name)
        when "=" then column.writer if writable?(column.name)
        end
      end

      # What a column was before is not kept, so each answer may be any of its type.
      def history(name)
        changed = name.match(CHANGED)&.captures&.join
        return CHANGE_TEST if @table.columns.key?(changed)

        column = @table.columns[name[EARLIER, 1]]
        Model.new("def model = __send__(#{:"__rtr_earlier_#{column.name}".inspect})") if column
      end

      def writable?(name) = !@table.key?(name) && !@model.readonly_attributes.include?(name)

      def generated?(name) = @model.method_defined?(name) && ActiveRecord.own?(@model.instance_method(name))
    end
  end
end
