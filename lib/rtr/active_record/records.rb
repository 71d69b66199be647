# frozen_string_literal: true

module RTR
  module ActiveRecord
    # Stand-ins for the methods that Active Record gives a record.
    class Records
      # These only call other methods, so their own source serves.
      READABLE = %i[present? blank?].freeze
      # What each gives, once it has run callbacks that may change anything.
      PERSISTENCE = {
        "%bool or nil" => %w[save save! update update! update_attribute],
        "%bool" => %w[valid? validate invalid? update_column update_columns], "self" => %w[reload]
      }.flat_map { |result, names| names.product([result]) }.to_h.freeze
      TEXTS = {
        "new_record?" => "def model = __rtr_get(self, :new_record?)",
        "destroyed?" => "def model = __rtr_get(self, :destroyed?)",
        "persisted?" => "def model = !(__rtr_get(self, :new_record?) || __rtr_get(self, :destroyed?))",
        "==" => "def model(other) = equal?(other) || (other.instance_of?(self.class) && !id.nil? && other.id == id)",
        "[]" => 'def model(name) = __send__("__rtr_read_" + name.to_s)',
        "read_attribute" => 'def model(name) = __send__("__rtr_read_" + name.to_s)',
        "[]=" => 'def model(name, value) = __send__("__rtr_write_" + name.to_s, value)'
      }.freeze
      private_constant :READABLE, :PERSISTENCE, :TEXTS

      def initialize(table)
        @table = table
        @model = table.model
      end

      def stand_in(method)
        return if READABLE.include?(method.name)
        return Model.opaque(@table.trouble) if @table.trouble
        return OPAQUE if @table.columns.empty?

        by_owner(method, method.name.name) || OPAQUE
      end

      def ghost(name)
        result = PERSISTENCE[name]
        return Model::Ghosts::Ghost.new(Queries::UNTRIED, "(*%any) -> #{result}") if result

        kind, column = name.split("_", 2)
        model = attribute(kind == "write" ? "#{column}=" : column) if %w[read write].include?(kind)
        Model::Ghosts::Ghost.new(model || OPAQUE)
      end

      private

      def by_owner(method, name)
        owner = method.owner
        return attribute(name) if ::ActiveRecord::AttributeMethods::GeneratedAttributeMethods === owner
        return attribute(name) if Class === owner && @model.attribute_aliases.key?(name.sub(/[=?]\z/, ""))
        return enum_query(method) if VM::Reflect.class_of(owner).name == "ActiveRecord::Enum::EnumMethods"
        return association(name) if owner.name&.end_with?("::GeneratedAssociationMethods")

        common(name) if VM::Reflect.below?(::ActiveRecord::Base, owner)
      end

      def attribute(name)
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

      def writable?(name) = !@table.key?(name) && !@model.readonly_attributes.include?(name)

      def generated?(name) = @model.method_defined?(name) && ActiveRecord.own?(@model.instance_method(name))

      # The block that `enum` defined it with holds the column's name and the stored value.
      def enum_query(method)
        return unless method.name.end_with?("?")

        locals = Native.method_block(method).binding
        return unless (%i[name value] - locals.local_variables).empty?

        @table.columns[locals.local_variable_get(:name).to_s]&.enum_query(locals.local_variable_get(:value))
      end

      def association(name)
        reflection = @table.associations[name]
        return unless reflection
        return Relations.new(reflection.klass).collection(reflection) if reflection.collection?

        what = "a #{reflection.klass.name}#{" or nil" unless @table.required?(reflection)}"
        Model.new("def association = __rtr_get(self, #{name.to_sym.inspect})",
                  assumptions: ["loading #{reflection.active_record.name}##{name} changes nothing, and gives #{what}"])
      end

      def common(name)
        return @table.columns[@model.primary_key]&.reader if name == "id"
        return Model.builtin("Kernel#respond_to?") if name == "respond_to?"
        return Model.new(TEXTS[name]) if TEXTS.key?(name)
        return unless PERSISTENCE.key?(name)

        Model.new("def model(*all, &block) = block ? __rtr_other(*all, &block) : __rtr_#{name}(*all)")
      end
    end
  end
end
