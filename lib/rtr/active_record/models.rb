# frozen_string_literal: true

module RTR
  module ActiveRecord
    # Chooses the stand-ins for the methods of a model's class, and answers what those ask of it.
    class Models
      READABLE = %i[=== logger].freeze
      FINDER = /\Afind_by_(\w+?)(!)?\z/
      METHODS = {
        **%i[create create! build find_by!].to_h { [_1, [StandIns::Records, _1]] },
        **%i[all unscoped].to_h { [_1, [StandIns::Relations, _1]] },
        transaction: [StandIns::Transactions, :transaction]
      }.freeze
      NAMES = %i[table_name quoted_table_name primary_key].freeze
      private_constant :READABLE, :FINDER

      def initialize(model)
        @model = model
        @table = Table.of(model)
        @scopes = Scopes.new(model)
        @literal = Model::Literal.new("#{model.name} default scope")
      end

      # Nil for a method whose own source serves.
      def stand_in(method)
        name = method.original_name
        return if READABLE.include?(name) || @model.defined_enums.keys.map(&:pluralize).include?(name.name)
        return Model::StandIns.call(*METHODS[name]) if name == :transaction
        return @table.obstacle if @table.problem

        (modelled(name) unless @table.abstract?) || ActiveRecord.unmodelled(name, [@model])
      end

      def ghost(name)
        case name
        when "relation_class" then fact(@model.relation_delegate_class(::ActiveRecord::Relation))
        when "default_scopes" then fact(@scopes.defaults)
        when "transaction_arguments" then Internals.transaction_arguments
        when /\Amissing_/ then finder(name.delete_prefix("missing_")) || unknown
        end
      end

      def scope(name)
        body = @scopes.body(name)
        body && Model::StandIns.call(StandIns::Relations, :scope, @literal.name(body, "#{@model.name}.#{name}"))
      end

      def answers?(name) = @model.singleton_class.public_method_defined?(name) || !finder(name).nil?

      def unknown = Model.unfollowed("is not a method of #{@model.name}")

      private

      def fact(value) = Model::StandIns.glue(@literal.of(value))

      def modelled(name)
        return construction if name == :new
        return Model::StandIns.glue("#{@literal.of(@model.public_send(name))}.freeze") if NAMES.include?(name)
        return column_names if name == :column_names
        return Model::StandIns.call(StandIns::Queries, :missing) if name == :method_missing
        return unless @scopes.followed?
        return Model::StandIns.call(*METHODS[name]) if METHODS.key?(name)
        return scope(name) if @scopes.scope?(name)

        passed_on?(name) ? Model::StandIns.call(StandIns::Relations, :pass_on, name.inspect) : finder(name)
      end

      def column_names = Model::StandIns.glue("[#{@model.column_names.map { "#{_1.dump}.freeze" }.join(", ")}].freeze")

      def passed_on?(name) = ::ActiveRecord::Querying::QUERYING_METHODS.include?(name)

      # A default for the class's name would make a subclass.
      def construction
        column = @table.columns[@model.inheritance_column]
        Model::StandIns.call(StandIns::Records, :new, column&.field.inspect) unless column&.schema&.default
      end

      def finder(name)
        names, raises = name.match(FINDER)&.captures
        columns = names&.split("_and_")&.map { |part| @table.column_named(part)&.field }
        Model::StandIns.call(StandIns::Queries, :find_by_columns, columns.inspect, (!raises.nil?).to_s) if columns&.all?
      end
    end
  end
end
