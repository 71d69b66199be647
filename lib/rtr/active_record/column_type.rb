# frozen_string_literal: true

module RTR
  module ActiveRecord
    # What one of Active Record's type objects gives, and how it casts. One of the program's own is of the kind :custom.
    class ColumnType
      Casts = StandIns::Casts
      # By the type's exact class, since a subclass may cast in its own way.
      KINDS = {
        integer: /::(Integer|BigInteger|UnsignedInteger|SQLite3Integer|DecimalWithoutScale)\z/, float: /::Float\z/,
        decimal: /::Decimal\z/, string: /::(String|Text|MysqlString|SpecializedString)\z/, boolean: /::Boolean\z/,
        date: /::Date\z/, time: /::(DateTime|Timestamp|TimestampWithTimeZone)\z/, time_of_day: /::Time\z/,
        token: /::OID::(Uuid|Enum)\z/, json: /::Jsonb?\z/, array: /::OID::Array\z/, serialized: /::Serialized\z/,
        enum: /::EnumType\z/, zoned: /::TimeZoneConverter\z/, normalized: /::NormalizedValueType\z/,
        encrypted: /::EncryptedAttributeType\z/, locking: /::LockingType\z/
      }.freeze
      JSON_VALUES = "::Hash<::String, %any> or ::Array<%any> or ::String or ::Integer or ::Float or %bool"
      exact = { string: "String", token: "String", date: "Date", time: "Time", time_of_day: "Time" }
      TEXTS = {
        integer: "::Integer", float: "::Float", decimal: "::BigDecimal", boolean: "%bool", json: JSON_VALUES,
        **exact.transform_values { "(::#{_1} value { value.instance_of?(::#{_1}) })" }
      }.freeze
      COLLECTIONS = { Array => "::Array<%any>", Hash => "::Hash<%any, %any>" }.freeze
      private_constant :Casts, :KINDS, :JSON_VALUES, :TEXTS, :COLLECTIONS

      # `type` is the innermost, below those that only wrap another.
      attr_reader :kind, :type, :normalizers

      def initialize(type)
        @normalizers = []
        @zoned = @wrapped = false
        @type = type
        unwrap while %i[zoned normalized encrypted locking].include?(@kind = kind_of(@type))
      end

      def zoned? = @zoned

      # Whether a query compares the very value that the record has.
      def stored_as_read? = !@wrapped

      def programs_cast? = kind == :custom || normalizers.any? || !coder.nil?

      # The type of a value that is not nil, or nil if it may be anything.
      def text
        return "::ActiveSupport::TimeWithZone" if @zoned && %i[time time_of_day].include?(kind)

        case kind
        when :array then "::Array<#{ColumnType.new(type.subtype).element_text(@zoned)}>"
        when :serialized then serialized_text
        else TEXTS[kind]
        end
      end

      # PostgreSQL has dates and times before and after all others, which Rails gives as Floats.
      def may_be_infinite? = %i[date time].include?(kind) && VM::Reflect.label(type.class).include?("::PostgreSQL::")

      # The program's own coder, if it has one.
      def coder = (type.coder if kind == :serialized && !rails_own?(type.coder))

      # An object with `cast`, for a Literal to copy. `result` is the type of what the column may hold.
      def cast(result, innermost = nil)
        normalizers.reverse.inject(innermost || own_cast(result)) do |inner, outer|
          Casts::Normalized.new(type: inner, normalizer: outer.normalizer, applies_to_nil: outer.normalize_nil)
        end
      end

      protected

      def element_text(zoned) = text && !zoned ? "nil or #{text}" : "%any"

      private

      def kind_of(type)
        label = VM::Reflect.label(VM::Reflect.class_of(type))
        return :custom unless rails_own?(type)

        KINDS.find { |_, pattern| label.match?(pattern) }&.first || :other
      end

      def rails_own?(object)
        VM::Reflect.label(Module === object ? object : VM::Reflect.class_of(object)).match?(/\AActive(Record|Model)::/)
      end

      def unwrap
        @zoned ||= kind == :zoned
        @wrapped ||= kind != :zoned
        normalizers << type if kind == :normalized
        @type = kind == :encrypted ? type.cast_type : type.__getobj__
      end

      def serialized_text
        case VM::Reflect.label(VM::Reflect.class_of(type.coder))
        when "ActiveRecord::Store::IndifferentCoder" then "::ActiveSupport::HashWithIndifferentAccess"
        when /\AActiveRecord::Coders::/ then COLLECTIONS[type.coder.try(:object_class)]
        end
      end

      def own_cast(result)
        case kind
        when :integer, :float, :string, :boolean then type
        when :custom then type unless @zoned
        when :date then Casts::Parsed.new(type:, result:)
        when :decimal then Casts::Parsed.new(type: Casts::Decimal.new(scale: type.scale), result:) if exact_decimal?
        when :time then Casts::Parsed.new(type: instant_cast, result:)
        when :json, :token, :serialized then encoded_cast(result)
        end
      end

      def instant_cast = Casts::Instant.new(zoned: @zoned, steps: type.precision&.then { |digits| 10**digits })

      def encoded_cast(result)
        return Casts::Coded.new(coder:) if coder

        Casts::Encoded.new(result:, keeps_nil: kind != :serialized, strict: kind == :serialized)
      end

      # Whether the precision also rounds is up to the version of BigDecimal, so that is tried.
      def exact_decimal?
        (type.scale.nil? || type.scale.positive?) &&
          [(10**60) + 1, BigDecimal("#{"1" * 60}.5")].all? { |number| type.cast(number) == number }
      end
    end
  end
end
