# frozen_string_literal: true

module RTR
  module ActiveRecord
    # One attribute of a model, and the type of its ghost field. An enum's field holds the position of its name.
    class Column
      INFINITY = "(::Float limit { limit.infinite? })"
      private_constant :INFINITY

      attr_reader :name, :type

      def initialize(table, name)
        @table = table
        @model = table.model
        @name = name
        @type = ColumnType.new(@model.type_for_attribute(name))
      end

      def field = name.to_sym

      def schema = @model.columns_hash[name]

      def kind = type.kind == :enum && !mapping ? :other : type.kind

      # An enum's stored values by name, unless one may be taken for another.
      def mapping
        return @mapping if defined?(@mapping)

        @mapping = @model.defined_enums[name]&.then { _1.to_h unless ambiguous?(_1) } if type.kind == :enum
      end

      def names = mapping&.keys

      # With `validate: true`, an enum keeps whatever it is given.
      def lenient? = type.type.instance_variable_get(:@_raise_on_invalid_values) == false

      # The order of the union matters: where any value would do, a counterexample takes the first member.
      def field_type
        return "%any" unless (present = present_type)
        return present if required? || kind == :serialized

        usually_present? ? "#{present} or nil" : "nil or #{present}"
      end

      def present_type
        return "(::Integer position { 0 <= position < #{names.size + (lenient? ? 1 : 0)} })" if names
        return "(::BigDecimal amount { amount.finite? })" if kind == :decimal && Table.trust_schema?

        type.may_be_infinite? && !Table.trust_schema? ? "#{type.text} or #{INFINITY}" : type.text
      end

      # What a query or a record's history gives for it.
      def value_type
        return lenient? ? "%any" : "nil or ::String" if names

        present_type ? "nil or #{present_type}" : "%any"
      end

      # Nil if what is assigned cannot be followed.
      def cast
        own = StandIns::Casts::Enum.new(names:, values: mapping.values, lenient: lenient?) if names
        type.cast(value_type, own) if (own || type.cast(value_type)) && !(own && type.normalizers.any?) && castable?
      end

      def assumptions
        what = names ? "one of its names" : readable(present_type)
        return ["the column #{label} is loaded"] if what.nil? || (names && lenient?)

        ["the column #{label} is loaded, and is #{what}#{" or nil" unless required? || kind == :serialized}"]
      end

      # Lists what the conditions of a collection take for granted.
      def fitting
        text = "each #{@model.base_class.name} that a collection has in memory has the #{name} that it asks for"
        Model::StandIns.glue("nil", assumptions: [text])
      end

      def well_formed = "the database holds nothing malformed in #{label}"

      def label = "#{@model.base_class.name}##{name}"

      # Whether the database compares it as the attribute's type would, which `attribute` may have replaced.
      def native?
        kinds = [schema&.type, type.type.type]
        kinds.uniq.one? || (kinds - %i[string text]).empty?
      end

      def required? = Table.trust_schema? && schema&.null == false

      private

      def castable? = type.normalizers.empty? || %i[integer float string boolean date decimal time token].include?(kind)

      def readable(text)
        text&.gsub(/\(::(?<type>\w+) \w+ \{ \w+\.(?<kind>finite|infinite)\? \}\)/, '\k<kind> \k<type>')
            &.gsub(/\(::(\w+) value \{.*?\}\)/, '\1')&.gsub(/(?<!\w)::/, "")
      end

      def usually_present? = schema && name != @model.primary_key && (!schema.null || !schema.default.nil?)

      # Whether what is stored for a name may be taken for a missing value or for another name, or is not read back.
      def ambiguous?(mapping)
        subtype = type.type.send(:subtype)
        return true unless %i[integer string boolean token].include?(ColumnType.new(subtype).kind)

        mapping.any? do |label, stored|
          stored.nil? || (mapping.key?(stored.to_s) && stored.to_s != label) ||
            mapping[type.type.deserialize(subtype.serialize(stored))] != stored
        end
      end
    end
  end
end
