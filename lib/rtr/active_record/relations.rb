# frozen_string_literal: true

module RTR
  module ActiveRecord
    # Stand-ins for the methods of a model's relations, and for those that the model's class passes on to one.
    #
    # A relation keeps only its source, so that a call on it can reach an association's owner.
    # Each query may give anything of the right type, whatever came before it.
    class Relations
      READABLE = %w[=== logger].freeze
      RELATION = /\A(.+)::ActiveRecord_(Relation|AssociationRelation|Associations_CollectionProxy)\z/
      # These could show that each relation here is a new object, where Rails may give the same one twice.
      REFLECTIVE = %i[equal? eql? object_id __id__ hash instance_variable_get instance_variable_defined?].freeze
      private_constant :READABLE, :RELATION, :REFLECTIVE

      class << self
        # Each model has relation classes of its own, as private constants.
        def model_of(mod)
          return unless Class === mod && (name = VM::Reflect.on_module(mod, :name)&.[](RELATION, 1))

          name.safe_constantize if VM::Reflect.below?(mod, ::ActiveRecord::Relation)
        end

        def reflective?(method) = REFLECTIVE.include?(method.original_name) && method.source_location.nil?

        def chain_stand_in(receiver, method)
          return unless receiver.equal?(::ActiveRecord::QueryMethods::WhereChain) && method.name == :not

          Model.new("def not(condition, *) = __rtr_get(self, :relation)")
        end
      end

      def initialize(model)
        @model = model
        @scopes = Scopes.new(model)
      end

      # Nil for a method whose own source serves.
      def stand_in(receiver, method)
        name = method.name.name
        return Transactions.stand_in(name) if name == "transaction" && VM::Reflect.singleton?(receiver)
        return if VM::Reflect.singleton?(receiver) && readable?(name)

        (modelled(receiver, name) if predictable?) || OPAQUE
      end

      def collection(reflection)
        bodies = reflection.chain.filter_map(&:scope)
        return unless bodies.all? { |body| @scopes.plain?(body) } && reflection.extensions.none?

        proxy = derived("ActiveRecord_Associations_CollectionProxy")
        relation("association", proxy, bodies, "the scope of #{reflection.active_record.name}##{reflection.name}")
      end

      private

      def model(text, *assumptions) = Model.new(text, assumptions:, nesting: [@model])

      def predictable? = @model.name && !@model.abstract_class? && @scopes.defaults.all? { @scopes.plain?(_1) }

      def derived(class_name) = "__rtr_allocate(#{class_name}).tap { |made| __rtr_set(made, :source, self) }"

      # Scopes are not run. A proof lists what it assumes of them, and a trial goes past only the simplest.
      def relation(head, fresh, bodies = [], what = nil)
        trusted = [*(what if bodies.any?), *("the default scope of #{@model.name}" if @scopes.defaults.any?)]
        simple = (bodies + @scopes.defaults).all? { |body| @scopes.simple?(body) }
        doubt = "#{Queries.untried("uses a scope that is not followed")} if __rtr_concrete?" unless simple
        promise = "changes nothing, raises no accidental error, and gives a relation of #{@model.name}"
        model("def #{head}\n#{doubt}\n#{fresh}\nend", *trusted.map { "#{_1} #{promise}" })
      end

      def modelled(receiver, name)
        scope = @scopes.body(name)
        return scoped(name, scope, fresh(receiver)) if scope
        return on_class(receiver, name) if VM::Reflect.singleton?(receiver)

        chained(name, fresh(receiver)) || Queries.new(@model).stand_in(name)
      end

      # Ruby for a relation that is built on the receiver.
      def fresh(receiver)
        kinds = [::ActiveRecord::AssociationRelation, ::ActiveRecord::Associations::CollectionProxy]
        derived("ActiveRecord_#{"Association" if kinds.any? { VM::Reflect.below?(receiver, _1) }}Relation")
      end

      def readable?(name) = READABLE.include?(name) || @model.defined_enums.keys.map(&:pluralize).include?(name)

      def on_class(receiver, name)
        return relation("all(**)", fresh(receiver)) if name == "all"
        return Construction.new(@model).stand_in || passed_on(name) if name == "new"

        passed_on(name) if [:create, :create!, *::ActiveRecord::Querying::QUERYING_METHODS].include?(name.to_sym)
      end

      def passed_on(name) = model("def query(*all, &block) = self.all.#{name}(*all, &block)")

      def chained(name, fresh)
        assumption = "the arguments given to `#{name}` make a valid query"
        return model(<<~RUBY, assumption) if name == "where"
          def where(*all)
            return #{fresh} unless all.empty?

            chain = __rtr_allocate(::ActiveRecord::QueryMethods::WhereChain)
            __rtr_set(chain, :relation, #{fresh})
            chain
          end
        RUBY

        model("def query(*) = #{fresh}", assumption) if Scopes::CHAINED.include?(name)
      end

      def scoped(name, body, fresh)
        return unless @scopes.plain?(body) && body.lambda? && !@scopes.extended?(name)

        parameters = body.parameters.each_with_index.map do |(kind, key), index|
          { req: "_#{index}_", opt: "_#{index}_ = nil", rest: "*", keyreq: "#{key}:", key: "#{key}: nil",
            keyrest: "**" }[kind]
        end
        relation("scope(#{parameters.compact.join(", ")})", fresh, [body], "the scope #{@model.name}.#{name}")
      end
    end
  end
end
