# frozen_string_literal: true

module RTR
  module ActiveRecord
    # Chooses the stand-ins for the methods that are generated for each column.
    class Attributes
      Columns = StandIns::Columns
      CHANGED = /\A(?:(.+)_(?:previously_)?changed|(?:will_save|saved)_change_to_(.+))\?\z/
      EARLIER = /\A(.+?)_(?:previously_was|was|before_last_save|in_database)\z/
      QUERIES = { **%i[integer float decimal].to_h { [_1, :number?] },
                  **%i[string token boolean date time time_of_day].to_h { [_1, :present?] } }.freeze
      # `name?` goes through these.
      QUERY_STEPS = %i[attribute? query_attribute [] read_attribute].freeze
      NOT_FROZEN = "a record is not frozen by `destroy` before its columns are assigned"
      ENUM_NAME = "the name that an enum gives is neither changed nor compared by identity"
      private_constant :Columns, :CHANGED, :EARLIER, :QUERIES, :QUERY_STEPS, :NOT_FROZEN, :ENUM_NAME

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
        return unless column&.mapping&.value?(stored)

        method.name.end_with?("?") ? enum_query(column, stored) : call(:choose, column, literal(column).of(stored))
      end

      def reader(column)
        return call(:read_enum, column, literal(column).of(column.names), also: [ENUM_NAME]) if column.names
        return call(:read_coded, column, literal(column).of(column.type.coder)) if column.type.coder

        call(:read, column)
      end

      def writer(column)
        return unless (cast = column.cast) && !@model.readonly_attributes.include?(column.name)

        type = literal(column).of(cast)
        also = [NOT_FROZEN, *late_cast(column), *encoding(column)]
        parents = @table.found_by([column.name]).map(&:name)
        return call(:write_key, column, type, parents.inspect, also:) if parents.any?

        call(validated_number?(column) ? :write_validated : :write, column, type, also:)
      end

      # A form sends a date or a time in parts, such as `day(1i)`, which Rails gives to the writer as a Hash.
      def in_parts(name)
        column = @table.column_named(name)
        return Model::StandIns.glue("nil") unless column && %i[date time time_of_day].include?(column.kind)

        call(:write_parts, column, column.value_type.dump, generated?("#{name}=").to_s)
      end

      def key
        keys = @table.keys
        return reader(keys.first) if keys.one? && !(Array === @model.primary_key)

        assumptions = keys.flat_map(&:assumptions)
        Model::StandIns.call(Columns, :key, keys.map(&:field).inspect, assumptions:) if keys.any?
      end

      # Rails 7.2 no longer reads `id` as the primary key, though it still writes it so.
      def by_name(name, writing:)
        is_key = name == "id" && String === @model.primary_key && (writing || Internals.before?("7.2"))
        column = @table.column_named(is_key ? @model.primary_key : name)
        column && (writing ? writer(column) : reader(column))
      end

      private

      def call(function, column, *bound, also: [])
        Model::StandIns.call(Columns, function, column.field.inspect, *bound, assumptions: column.assumptions + also)
      end

      def literal(column) = Model::Literal.new("#{@model.name}##{column.name}")

      # Rails casts at the first read.
      def late_cast(column)
        "the cast of #{column.label} does the same whenever it runs" if column.type.programs_cast?
      end

      def encoding(column)
        "what is assigned to #{column.label} can be encoded" if %i[json serialized].include?(column.kind)
      end

      def validated_number?(column) = @model.validators_on(column.field).any? { _1.kind == :numericality }

      def accessor(name)
        base = name.delete_suffix("=").delete_suffix("?")
        column = @table.column_named(base)
        suffix = name.delete_prefix(base)
        return unless column && (column.name == base || generated?("#{column.name}#{suffix}"))

        case suffix
        when "" then reader(column)
        when "?" then QUERIES[column.kind]&.then { call(_1, column) } if queryable?(column)
        when "=" then writer(column)
        end
      end

      def history(name)
        question = :"#{@model.base_class.name} #{name}".inspect
        changed = @table.columns[name.match(CHANGED)&.captures&.join]
        return Model::StandIns.call(Columns, :changed?, changed.field.inspect, question) if changed

        @table.columns[name[EARLIER, 1]]&.then { Model::StandIns.call(Columns, :earlier, question, _1.value_type.dump) }
      end

      # Several names may be stored as the same value. What a lenient enum keeps may be stored as one too.
      def enum_query(column, stored)
        call(:among?, column, positions(column, stored).inspect, column.names.size.to_s) if queryable?(column)
      end

      def positions(column, stored) = column.mapping.values.each_index.select { column.mapping.values[_1] == stored }

      def queryable?(column) = generated?(column.name) && @table.as_rails_has?(*QUERY_STEPS)

      def generated?(name) = @model.method_defined?(name) && ActiveRecord.own?(@model.instance_method(name))
    end
  end
end
