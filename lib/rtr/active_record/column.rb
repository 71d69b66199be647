# frozen_string_literal: true

module RTR
  module ActiveRecord
    # An attribute whose type is one of Rails's own. An enum's ghost field holds the position of its name.
    class Column
      # By the type's exact class, since a subclass may cast in its own way.
      TYPES = {
        "Integer" => /::(Integer|BigInteger|UnsignedInteger|SQLite3Integer|DecimalWithoutScale)\z/,
        "Float" => /::Float\z/, "BigDecimal" => /::Decimal\z/, "String" => /::(String|Text|MysqlString)\z/,
        "%bool" => /::Boolean\z/, "Date" => /::Date\z/, "Time" => /::(DateTime|Timestamp|TimestampWithTimeZone)\z/,
        "ActiveSupport::TimeWithZone" => /::TimeZoneConverter\z/, enum: /::EnumType\z/
      }.freeze
      TRUTH = {
        "%bool" => "value == true", "String" => "!value.blank?",
        **%w[Integer Float BigDecimal].to_h { [_1, "!value.nil? && !value.zero?"] },
        **%w[Date Time ActiveSupport::TimeWithZone].to_h { [_1, "!value.nil?"] }
      }.freeze
      COPIES = {
        "String" => "::String.new(value)", **%w[BigDecimal Date Time].to_h { [_1, "value + 0"] },
        "ActiveSupport::TimeWithZone" => Casts.zoned_time("value.utc + 0")
      }.freeze
      private_constant :TYPES, :TRUTH, :COPIES

      # Nil if the type has no model.
      def self.for(model, name, required:)
        type = model.type_for_attribute(name)
        class_name = VM::Reflect.label(VM::Reflect.class_of(type))
        kind, = TYPES.find { |_, pattern| class_name.match?(pattern) } if rails_own?(type)
        new(model, name, kind, type, required) if kind && plain?(model, name, kind, type)
      end

      def self.rails_own?(type) = VM::Reflect.label(VM::Reflect.class_of(type)).match?(/\AActive(Record|Model)::/)

      def self.plain?(model, name, kind, type)
        return model.defined_enums[name]&.then { !ambiguous?(_1, type) } && !lenient?(type) if kind == :enum

        kind != "ActiveSupport::TimeWithZone" || !model.columns_hash[name].try(:array)
      end

      # With `validate: true`, an enum keeps whatever it is given.
      def self.lenient?(type) = type.instance_variable_get(:@_raise_on_invalid_values) == false

      # Whether what is stored for a name may be taken for a missing value or for another name, or is not read back.
      def self.ambiguous?(mapping, type)
        return true unless rails_own?(type.send(:subtype))

        mapping.any? do |name, stored|
          stored.nil? || (mapping.key?(stored.to_s) && stored.to_s != name) ||
            mapping[type.deserialize(type.send(:subtype).serialize(stored))] != stored
        end
      end
      private_class_method :new, :rails_own?, :plain?, :lenient?, :ambiguous?

      attr_reader :name, :kind, :names

      def initialize(model, name, kind, type, required)
        @model = model
        @name = name
        @kind = kind
        @type = type
        @required = required
        @names = model.defined_enums[name].keys if kind == :enum
      end

      def field = name.to_sym

      # The order of the union matters: where any value would do, a counterexample takes the first member.
      def field_type
        return present_type if @required

        usually_present? ? "#{present_type} or nil" : "nil or #{present_type}"
      end

      # What a query or a record's history gives for it.
      def value_type = "nil or #{names ? "::String" : present_type}"

      def get = "__rtr_get(self, #{field.inspect})"

      # Ruby for the ghost field when the column has this value, or nil if that cannot be written.
      def literal(value)
        case value
        when nil, true, false, Integer then value.inspect
        when Float then value.inspect if value.finite?
        when BigDecimal then "BigDecimal(#{value.to_s("F").dump})"
        when String then names ? names.index(value)&.to_s : "::String.new(#{value.dump})"
        end
      end

      def reader
        return model(get) unless names

        # A name that was loaded is Rails's own frozen String, and one that was assigned is not.
        model(<<~RUBY, "", "the name that an enum gives is neither changed nor compared by identity")
          return unless (value = #{get})

          name = #{names_text}[value]
          __rtr_some(:boolean) ? name.freeze : name
        RUBY
      end

      # Code that asks whether a record is destroyed expects some that are, so there it is not assumed away.
      def writer
        strings = "a String is not changed after it is assigned to a column" if @kind == "String"
        model(<<~RUBY, "(value)", "a record is not frozen by `destroy` before its columns are assigned", *strings)
          if __rtr_marked?(:asks_destroyed) && __rtr_get(self, :destroyed?)
            __rtr_unsupported("assigns a column of a record that may have been destroyed, and so be frozen")
          end
          cast = case value
                 when nil then nil
                 #{cast}
                 else __rtr_unsupported(#{"assigns #{name} a value whose cast has no model".dump})
                 end
          __rtr_set(self, #{field.inspect}, cast)
          #{note_coercion}
          __rtr_keep_unchanged(value) if __rtr_concrete? && ::String === value
          value
        RUBY
      end

      # The model of `name?`, or nil if it has none.
      def query = TRUTH[@kind]&.then { |test| model("value = #{get}\n#{test}") }

      # Several names may be stored as the same value.
      def enum_query(stored)
        positions = @model.defined_enums[name].values.each_with_index.filter_map { |value, at| at if value == stored }
        model(positions.map { |at| "#{get} == #{at}" }.join(" || ")) unless positions.empty?
      end

      def enum_update(stored)
        label = @model.defined_enums[name].key(stored)
        Model.new("def model = update!(#{field.inspect} => #{label.dump})") if label
      end

      # Ruby for what a save does to the field, by reading back what it stored. Nil if that changes nothing.
      def reloaded
        "#{get}&.then { |value| __rtr_set(self, #{field.inspect}, #{copy}) }" if copy
      end

      private

      # Ruby for `value` as it is read back: the first name that is stored alike, or else another object.
      def copy
        return COPIES[kind] unless names

        stored = @model.defined_enums[name].values
        "#{stored.map { stored.index(_1) }}[value]"
      end

      def usually_present?
        schema = @model.columns_hash[name]
        schema && name != @model.primary_key && (!schema.null || !schema.default.nil?)
      end

      # A numericality validator judges a value as it was before the cast, so the writer notes that it cast one.
      def note_coercion
        return unless kind == "Integer" && @model.validators_on(field).any? { _1.kind == :numericality }

        "__rtr_set(self, :coerced?, true) unless value.nil? || Integer === value"
      end

      def names_text = "[#{names.map(&:dump).join(", ")}]"

      def finite? = @kind == "BigDecimal" && Table.trust_schema?

      def present_type
        return "(Integer position { 0 <= position < #{names.size} })" if names
        return "(::BigDecimal amount { amount.finite? })" if finite?
        return "(::#{@kind} value { value.instance_of?(::#{@kind}) })" if %w[Date String Time].include?(@kind)

        @kind.start_with?("%") ? @kind : "::#{@kind}"
      end

      def cast
        return Casts.enum(@model.defined_enums[name]) if names

        return Casts.time(@type, zoned: @kind != "Time") if @kind.include?("Time")

        @kind == "BigDecimal" ? Casts.decimal(@type) : Casts.plain(@kind)
      end

      def model(body, parameters = "", *assumptions)
        Model.new("def column#{parameters}\n#{body}\nend", assumptions: [assumption, *assumptions])
      end

      def assumption
        what = names ? "one of its names" : "#{"a finite " if finite?}#{@kind}"
        "the column #{@model.base_class.name}##{name} is loaded, and is #{what}#{" or nil" unless @required}"
      end
    end
  end
end
