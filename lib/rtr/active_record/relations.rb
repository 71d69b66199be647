# frozen_string_literal: true

module RTR
  module ActiveRecord
    # Chooses the stand-ins for the methods of a model's relations.
    class Relations
      RELATION = /\A(.+)::ActiveRecord_(Relation|AssociationRelation|Associations_CollectionProxy)\z/
      # These could show that each relation here is a new object, where Rails may give the same one twice.
      REFLECTIVE = %i[equal? eql? object_id __id__ hash instance_variable_get instance_variable_defined?].freeze
      chained = %i[order reorder reverse_order limit offset left_joins left_outer_joins includes preload
                   eager_load references distinct readonly none lock excluding without strict_loading annotate
                   in_order_of all]
      rows = %i[[] + - & | join reverse rotate sample shuffle slice index rindex in_groups in_groups_of to_sentence]
      own = %i[count exists? first! sole find_by find_by! find_sole_by find each find_each select pluck pick ids sum
               average destroy_all]
      # For each method: its stand-in, and what that is given first.
      builders = {
        **chained.to_h { [_1, [:derive]] }, **%i[or and rewhere unscope except invert_where].to_h { [_1, [:loosen]] },
        **%i[group having reselect regroup from only extending create_with].to_h { [_1, [:regroup, _1.inspect]] },
        **%i[load reload reset].to_h { [_1, [:itself_of]] }, **%i[klass model].to_h { [_1, [:model]] },
        where: [:where], joins: [:joins], merge: [:merge], scoping: [:scoping], method_missing: [:delegate]
      }
      queries = {
        **own.to_h { [_1, [_1]] }, **%i[first last take].to_h { [_1, [:first]] },
        **%i[last! take!].to_h { [_1, [:first!]] }, **%i[size length].to_h { [_1, [:tally]] },
        **%i[any? many? one? none? empty? blank? present?].to_h { [_1, [:test, _1.inspect]] },
        **%i[minimum maximum].to_h { [_1, [:extreme, _1.inspect]] }, **rows.to_h { [_1, [:on_rows, _1.inspect]] },
        new: [:build], build: [:build],
        create: [:create, ":create", ":save"], create!: [:create, ":create!", ":save!"],
        find_or_create_by: [:find_or, ":create"], find_or_create_by!: [:find_or, ":create!"],
        find_or_initialize_by: [:find_or, ":new"], first_or_create: [:first_or, ":create"],
        first_or_create!: [:first_or, ":create!"], first_or_initialize: [:first_or, ":new"], update_all: [:change_all]
      }
      METHODS = {
        **builders.transform_values { [StandIns::Relations, *_1] },
        **queries.transform_values { [StandIns::Queries, *_1] },
        **%i[to_a to_ary].to_h { [_1, [StandIns::Rows, :list]] },
        **%i[<< push append].to_h { [_1, [StandIns::Associations, :append]] },
        second: [StandIns::Rows, :one_or_none]
      }.freeze
      CHAIN_METHODS = { not: :where_not, missing: :where_joined, associated: :where_joined }.freeze
      private_constant :RELATION, :REFLECTIVE

      class << self
        # Each model has relation classes of its own, as private constants.
        def model_of(mod)
          return unless Class === mod && VM::Reflect.below?(mod, ::ActiveRecord::Relation)

          mod = mod.superclass if VM::Reflect.on_module(mod, :name)&.start_with?(Association::Extended.name)
          VM::Reflect.on_module(mod, :name)&.[](RELATION, 1)&.safe_constantize
        end

        def reflective?(method) = REFLECTIVE.include?(method.original_name) && method.source_location.nil?

        def chain_stand_in(receiver, method)
          function = CHAIN_METHODS[method.name] if receiver.equal?(::ActiveRecord::QueryMethods::WhereChain)
          function && Model::StandIns.call(StandIns::Relations, function, assumptions: [valid_query(:where)])
        end

        def valid_query(name) = "the arguments given to `#{name}` make a valid query"
      end

      def initialize(model)
        @model = model
        @table = Table.of(model)
        @scopes = Scopes.new(model)
      end

      def stand_in(method)
        name = method.name
        return @table.obstacle if @table.problem
        return OPAQUE if @table.abstract? || !@scopes.followed?
        return delegated(name) if delegating?(method)

        mod, function, *bound = METHODS[name]
        return ActiveRecord.unmodelled(name, [@model]) unless mod

        Model::StandIns.call(mod, function, *bound, assumptions: assumptions(name, mod))
      end

      # What a relation does for a method of its model's class. An extension that a proof has lost may have any other.
      def delegated(name)
        return Models.new(@model).scope(name) || OPAQUE if @scopes.scope?(name)
        return Models.new(@model).unknown unless Models.new(@model).answers?(name)

        Model::StandIns.call(StandIns::Relations, :call_in_scope, name.inspect)
      end

      private

      def delegating?(method)
        method.owner.name&.end_with?("::GeneratedRelationMethods") ||
          %i[table_name primary_key transaction].include?(method.name)
      end

      def assumptions(name, mod)
        return [Relations.valid_query(name)] if mod == StandIns::Relations && name != :method_missing
        return [] if mod == StandIns::Relations

        ["loading #{@model.name} records changes nothing, they are as the query asked, and it is not grouped",
         *(Relations.valid_query(name) if %i[update_all exists?].include?(name)),
         *("no unsaved #{@model.name} is among those whose `ids` are read" if name == :ids),
         *("no counter cache of #{@model.name} records is negative" if name == :size)]
      end
    end
  end
end
