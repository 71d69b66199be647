# frozen_string_literal: true

module RTR
  module ActiveRecord
    module Runs
      # The rows that runs have looked for in this sandbox. A later input may begin by making one of them.
      module SoughtRows
        MOST = 12
        private_constant :MOST

        @rows = []

        class << self
          # Pairs of a model, and the values that a query asked of its columns.
          attr_reader :rows

          # Rails names a query for its model, as in "Order Load". One by a key is left to the associations.
          def note(query)
            model = VM::ConstantPath.resolve(query[:name].to_s[/\A[A-Z][\w:]*(?= )/] || "Object")
            return unless RTR.const_defined?(:Search, false) && rows.size < MOST
            return unless Dispatch.model?(model) && query[:sql].start_with?("SELECT")

            values = values_in(query[:binds], Table.of(model))
            keys = [*model.primary_key, *Table.of(model).parents.flat_map(&:keys)]
            @rows |= [[model, values.except(model.inheritance_column)]] unless values.keys.intersect?(keys)
          end

          private

          def values_in(binds, table)
            columns = binds.to_a.grep(::ActiveModel::Attribute).select { |bind| table.columns.key?(bind.name) }
            columns.to_h { |bind| [bind.name, bind.value_before_type_cast] }
                   .select { |_, value| Search::Scalars.for(value.class) || [true, false].include?(value) }
          end
        end
      end
    end
  end
end
