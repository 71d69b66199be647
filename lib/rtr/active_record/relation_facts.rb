# frozen_string_literal: true

module RTR
  module ActiveRecord
    # Answers what the stand-ins ask about one class of a model's relations.
    class RelationFacts
      # `followed?` tells that the proof has seen each of the relation's conditions given.
      FIELDS = { source: "%any", asked?: "%bool",
                 **[:followed?, :era, :origin, *StandIns::Relations::SLOTS.flatten].to_h { [_1, "nil"] } }.freeze
      NUMERIC = Model::StandIns.glue("nil", assumptions: ["the SQL that is summed is a number"])
      # Any other may read as nil though it is not NULL, as JSON's `null` and an enum's unknown value do.
      FILLED = %i[integer float decimal string token boolean date time time_of_day].freeze
      TEXT_KEPT = ["a String is not changed after it is given to `where`"].freeze
      P = Model::Literal::PRIMITIVES
      private_constant :P, :NUMERIC, :FILLED, :TEXT_KEPT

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
        return assumed_saved if name == "assumed_saved"

        topic, subject = name.split("_", 2)
        topic == "delegated" ? Relations.new(@model).delegated(subject.to_sym) : about_column(topic, subject)
      end

      private

      def assumed_saved
        Model::StandIns.glue("nil", assumptions: ["each #{@model.name} that a collection has in memory is saved"])
      end

      # A valid record is one that could be loaded.
      def instantiation
        calls = family.select { |model| %i[find initialize].any? { Callbacks.new(Table.of(model), _1).programs? } }
                      .map { "::#{StandIns::Records}.instantiate(#{@literal.of(_1)}) if #{P}.some?" }
        unknown = "#{P}.may_raise(::ActiveRecord::SubclassNotFound, 'a query')" if class_column
        [*unknown, *("unless #{P}.valid_records?\n#{calls.join("\n")}\nend" if calls.any?), "nil"].join("\n")
      end

      # The classes that a row may have.
      def family
        below = class_column ? @model.descendants.select(&:name).sort_by(&:name) : []
        [@model, *below.reject { |model| Table.of(model).columns.empty? }]
      end

      def class_column = @table.columns[@model.inheritance_column]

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
        when "class_column" then class_column&.name.inspect
        when "instantiate" then instantiation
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
        column = shared_column(name)
        case topic
        when "kind" then Model::StandIns.glue((column&.kind if column&.present_type).inspect)
        when "fitting" then @table.columns[name].fitting
        when "filled" then filled(column)
        when "values" then Model::StandIns.glue(column.value_type.dump)
        when "pattern" then pattern(column) || Model::StandIns.glue("nil", ["_value"])
        end
      end

      # A subclass may give a column another type.
      def shared_column(name)
        kinds = family.map { |model| Table.of(model).columns[name]&.kind }
        @table.columns[name] if @model.columns_hash.key?(name) && kinds.uniq.size == 1
      end

      def comparable?(column) = column&.type&.stored_as_read? && column.native?

      def filled(column)
        return Model::StandIns.glue("false") unless comparable?(column) && FILLED.include?(column.kind)

        Model::StandIns.glue("true", assumptions: [column.well_formed])
      end

      def pattern(column)
        return unless comparable?(column)

        case column.kind
        when :enum then enum_pattern(column)
        when :integer then Model::StandIns.call(StandIns::Rows, :number_pattern, *limits(column.type.type))
        when :boolean then Model::StandIns.call(StandIns::Rows, :truth_pattern)
        when :string then text_pattern(column)
        end
      end

      def limits(type) = [[type.send(:min_value), -(2**63)].max, [type.send(:max_value), 2**63].min - 1].map(&:to_s)

      def text_pattern(column)
        Model::StandIns.call(StandIns::Rows, :text_pattern, assumptions: TEXT_KEPT) if exact_text?(column.schema)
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
