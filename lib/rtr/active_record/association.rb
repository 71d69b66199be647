# frozen_string_literal: true

module RTR
  module ActiveRecord
    # One association of a model, and the stand-ins for the methods that it generates.
    class Association
      # The proxies of associations that have extensions. Rails extends each object, where a proof needs a class.
      Extended = Module.new
      Associations = StandIns::Associations
      KEY_STEPS = %i[[] []= read_attribute write_attribute].freeze
      private_constant :Associations, :KEY_STEPS

      attr_reader :reflection

      def initialize(table, reflection)
        @table = table
        @model = table.model
        @reflection = reflection
      end

      def name = reflection.name

      def collection? = reflection.collection?

      # The models that it may give. There are none if that cannot be told.
      def models
        return [] if unloaded

        (reflection.polymorphic? ? polymorphic_models : [reflection.klass]).select(&:name)
      rescue NameError, ArgumentError, ::ActiveRecord::ActiveRecordError
        []
      end

      def type = ("#{"nil or " unless required?}#{models.map { "::#{_1.name}" }.join(" or ")}" if models.any?)

      def keys
        return [] unless reflection.belongs_to?

        [*reflection.foreign_key, *(reflection.foreign_type if reflection.polymorphic?)].map(&:to_s)
      end

      # The owner's columns by which it is looked for.
      def lookup_keys
        return keys if reflection.belongs_to? || reflection.through_reflection?

        Array(reflection.options[:primary_key] || @model.primary_key).map(&:to_s)
      end

      # The attributes of an associated record that lead back to its owner.
      def back_references
        keys = reflection.through_reflection? ? [] : Array(reflection.foreign_key).map(&:to_s)
        keys + Table.of(models.first).parents.select { |parent| parent.keys.intersect?(keys) }.map { _1.name.name }
      end

      def required?
        Table.trust_schema? && reflection.belongs_to? &&
          @model.validators_on(name).any? { _1.kind == :presence && _1.options[:message] == :required }
      end

      def proxy_type
        "::#{VM::Reflect.label(Table.of(reflection.active_record).remember([:proxy, name]) { subclass })}"
      end

      def reader
        return awaited if models.empty?
        return collection if collection?

        loading = "loading #{label} changes nothing, and gives #{type.gsub(/(?<!\w)::/, "")}"
        call(reflection.through_reflection? ? :read_through : :read, assumptions: [loading])
      end

      def writer
        return if models.empty? || collection? || reflection.through_reflection?

        model = literal.of(reflection.polymorphic? ? ::ActiveRecord::Base : reflection.klass)
        return call(:write_child, model) unless reflection.belongs_to?

        parent_writer(model) if key_pairs
      end

      def ids
        key = Table.of(reflection.klass).keys if models.any?
        call(:ids, key.first.value_type.dump) if key&.one?
      end

      # Gives the relation that its scope builds, or nil. Each link of a chain has a scope of its own.
      def scope
        links = reflection.polymorphic? ? [] : reflection.chain.select(&:scope)
        calls = links.map do |link|
          arguments = [literal.of(link.klass), literal.name(link.scope), link.scope.arity != 0]
          "::#{Associations}.scope(self, #{arguments.join(", ")})"
        end
        Model::StandIns.glue([*calls, *("nil" if reflection.through_reflection? || calls.empty?)].join("\n"))
      end

      private

      def label = "#{reflection.active_record.name}##{name}"

      def literal = @literal ||= Model::Literal.new(label)

      def call(function, *bound, assumptions: [])
        Model::StandIns.call(Associations, function, name.inspect, *bound, assumptions:)
      end

      # The name of a class that it needs, if that is left for the program to load.
      def unloaded(link = reflection)
        return if World::Constants.may_autoload? || link.polymorphic?

        link.through_reflection&.then { unloaded(_1) } ||
          (link.class_name if VM::Scope.around(link.active_record).autoloads?(link.class_name))
      end

      # It names the class that is not loaded, so that the verdict ends once that is.
      def awaited
        missing = unloaded
        missing && Model.new("def association(*) = #{missing} && __rtr_other_#{name}",
                             nesting: VM::Scope.around(@model).nesting)
      end

      # Those that `delegated_type` lists, or else those that have the other end.
      def polymorphic_models
        delegated = @model.respond_to?(:"#{name}_types") ? @model.public_send(:"#{name}_types").map(&:constantize) : []
        return delegated if delegated.any?

        ::ActiveRecord::Base.descendants.select do |other|
          other.name && other.reflect_on_all_associations.any? { _1.active_record.equal?(other) && points_here?(_1) }
        end.sort_by(&:name)
      end

      def points_here?(other) = other.options[:as]&.to_sym == name && @model <= other.klass

      def parent_writer(model)
        manner = { has_inverse: sets_inverse?, clears_inverse: !Internals.before?("7.0"),
                   by_brackets: !@table.as_rails_has?(*KEY_STEPS) }
        call(:write_parent, model, { keys: key_pairs.to_h.transform_keys(&:to_sym), **manner }.inspect)
      end

      # Nil stands for the name of the parent's class.
      def polymorphic_pairs = (keys.zip([:id, nil]).to_h if keys.size == 2 && !reflection.options[:primary_key])

      def key_pairs
        return unless keys.all? { |key| @table.columns[key]&.cast }
        return polymorphic_pairs if reflection.polymorphic?

        theirs = Array(reflection.association_primary_key).map(&:to_s)
        keys.zip(theirs.map(&:to_sym)).to_h if theirs.size == keys.size
      end

      def sets_inverse?
        return !reflection.options[:inverse_of].nil? if reflection.polymorphic?

        inverse = reflection.inverse_of
        !inverse.nil? && (inverse.has_one? || inverse.klass.has_many_inversing || false)
      end

      def collection
        return extended if extensions.any?

        call(:collection, literal.of(proxy), *owner_key.map(&:inspect))
      end

      def proxy = reflection.klass.relation_delegate_class(::ActiveRecord::Associations::CollectionProxy)

      def extensions = reflection.extensions

      # The column that each row has the owner's key in, and that key. Any but the primary key may have changed since
      # Rails built the query.
      def owner_key
        return [nil, nil] if reflection.through_reflection? || reflection.scope || reflection.options[:primary_key]

        columns = [Table.of(reflection.klass).columns[reflection.foreign_key],
                   @table.columns[reflection.active_record_primary_key]]
        columns.all? { _1&.kind == :integer && _1.native? } ? columns.map(&:field) : [nil, nil]
      end

      # What is built on the proxy has the extension too. A proof loses that, so it may override nothing.
      def extended
        added = extensions.flat_map(&:ancestors).flat_map { |mod| VM::Reflect.own_names(mod) }
        return if added.any? { |method| ::ActiveRecord::Associations::CollectionProxy.method_defined?(method) }

        call(:extended_collection, proxy_type.dump)
      end

      def subclass
        constant = label.gsub(/\W+/, "_")
        VM::Hooks.quietly do
          Extended.send(:remove_const, constant) if Extended.const_defined?(constant, false)
          Extended.const_set(constant, Class.new(proxy)).tap do |klass|
            extensions.reverse_each { |mod| Module.instance_method(:append_features).bind_call(mod, klass) }
          end
        end
      end
    end
  end
end
