# frozen_string_literal: true

module RTR
  module ActiveRecord
    # Answers what the stand-ins ask about one class of a model's relations.
    class RelationFacts
      FIELDS = { source: "%any", **StandIns::Relations::SLOTS.flatten.to_h { [_1, "nil"] } }.freeze
      PATTERNS = { integer: :number_pattern, boolean: :truth_pattern, string: :text_pattern }.freeze
      NUMERIC = Model::StandIns.glue("nil", assumptions: ["the SQL that is summed is a number"])
      private_constant :PATTERNS, :NUMERIC

      def initialize(model, relation_class)
        @model = model
        @table = Table.of(model)
        @class = relation_class
        @literal = Model::Literal.new(model.name)
      end

      def ghost(name)
        text = about_rows(name) || about_relation(name)
        return Model::StandIns.glue(text) if text
        return NUMERIC if name == "assumed_numeric"

        topic, subject = name.split("_", 2)
        topic == "delegated" ? Relations.new(@model).delegated(subject.to_sym) : about_column(topic, subject)
      end

      private

      def proxy? = VM::Reflect.below?(@class, ::ActiveRecord::Associations::CollectionProxy)

      def owned? = proxy? || VM::Reflect.below?(@class, ::ActiveRecord::AssociationRelation)

      def about_relation(name)
        case name
        when "model" then @literal.of(@model)
        when "derived_class"
          kind = owned? ? ::ActiveRecord::AssociationRelation : ::ActiveRecord::Relation
          @literal.of(@model.relation_delegate_class(kind))
        when "keeps_new_records?" then proxy?.to_s
        when "has_owner?" then owned?.to_s
        end
      end

      def about_rows(name)
        case name
        when "row_type" then "::#{@model.name}".dump
        when "key_type" then (@table.keys.first.present_type if single_key?).inspect
        when "single_key?" then single_key?.to_s
        when "loads_as_stored?" then [@model, *@model.descendants].all? { loads_as_stored?(_1) }.to_s
        end
      end

      def single_key? = String === @model.primary_key && @table.keys.one?

      def loads_as_stored?(model)
        model._find_callbacks.empty? && model._initialize_callbacks.empty? &&
          model.defined_enums == @model.defined_enums
      end

      def about_column(topic, name)
        column = @table.columns[name] if @model.columns_hash.key?(name)
        case topic
        when "kind" then Model::StandIns.glue((column&.kind if column&.present_type).inspect)
        when "values" then Model::StandIns.glue(column.value_type.dump)
        when "pattern" then pattern(column) || Model::StandIns.glue("nil", ["_value"])
        end
      end

      def pattern(column)
        return unless column&.type&.stored_as_read?
        return enum_pattern(column) if column.names

        function = PATTERNS[column.kind] if column.kind != :string || exact_text?(column.schema)
        function && Model::StandIns.call(StandIns::Rows, function)
      end

      # A row reads as the first of several names that are stored alike.
      def enum_pattern(column)
        return unless column.mapping.values.uniq.size == column.names.size && column.mapping.values.all?(Integer)

        Model::StandIns.call(StandIns::Rows, :enum_pattern, @literal.of(column.cast)) if column.cast
      end

      # Other databases and collations take different Strings for equal.
      def exact_text?(schema)
        (@table.sqlite? || @table.postgresql?) && schema.collation.nil? &&
          schema.sql_type.match?(/\A(varchar|character varying|text)/i)
      end
    end
  end
end
