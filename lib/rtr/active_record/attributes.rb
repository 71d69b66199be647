# frozen_string_literal: true

module RTR
  module ActiveRecord
    # Stand-ins for the methods that are generated for each column.
    class Attributes
      CHANGED = /\A(?:(.+)_(?:previously_)?changed|(?:will_save|saved)_change_to_(.+))\?\z/
      EARLIER = /\A(.+?)_(?:previously_was|was|before_last_save|in_database)\z/
      DECIMAL = "(Float number) -> BigDecimal amount { amount.finite? == number.finite? }"
      CHANGE_TEST = Model.new(<<~RUBY)
        def model(*all, from: nil, to: nil, **others)
          return __rtr_changed(from, to) if all.empty? && others.empty?

          #{Queries.untried("asks about a change with arguments that it may not take")}
        end
      RUBY
      # `name?` goes through these.
      QUERY_STEPS = %i[attribute? query_attribute [] read_attribute].freeze
      private_constant :CHANGED, :EARLIER, :DECIMAL, :CHANGE_TEST, :QUERY_STEPS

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
        return unless column
        return (column.enum_query(stored) if queryable?(column)) if method.name.end_with?("?")

        column.enum_update(stored) if method.name.end_with?("!")
      end

      def ghost(name)
        kind, column = name.split("_", 2)
        case kind
        when "read" then Model::Ghosts::Ghost.new(column_named(column)&.reader || OPAQUE)
        when "write" then Model::Ghosts::Ghost.new(column_named(column)&.then { writer(_1) } || OPAQUE)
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
        when "?" then column.query if queryable?(column)
        when "=" then writer(column)
        end
      end

      # As `read_attribute` finds it.
      def column_named(name)
        name = @model.attribute_aliases.fetch(name, name)
        @table.columns[name == "id" ? @model.primary_key || name : name]
      end

      # What a column was before is not kept, so each answer may be any of its type.
      def history(name)
        changed = name.match(CHANGED)&.captures&.join
        return CHANGE_TEST if @table.columns.key?(changed)

        column = @table.columns[name[EARLIER, 1]]
        Model.new("def model = __send__(#{:"__rtr_earlier_#{column.name}".inspect})") if column
      end

      def writer(column)
        column.writer unless @table.key?(column.name) || @model.readonly_attributes.include?(column.name)
      end

      def queryable?(column) = generated?(column.name) && @table.as_rails_has?(*QUERY_STEPS)

      def generated?(name) = @model.method_defined?(name) && ActiveRecord.own?(@model.instance_method(name))
    end
  end
end
