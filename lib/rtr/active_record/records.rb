# frozen_string_literal: true

module RTR
  module ActiveRecord
    # Chooses the stand-ins for the methods that Active Record gives a record, and answers what those ask of its model.
    class Records
      # These only call other methods, so their own source serves.
      READABLE = %i[present? blank? increment decrement toggle logger to_param].freeze
      READABLE_FILES = %r{/active_record/delegated_type\.rb\z}
      # Object's methods that would meet the ghost fields, where the real ones are shared or named otherwise.
      REFLECTIVE = %i[clone instance_variable_get instance_variable_set instance_variable_defined?].freeze
      columns = { read_attribute: :read_attribute, write_attribute: :write_attribute, "[]": :fetch_attribute,
                  "[]=": :put_attribute, has_attribute?: :attribute?, read_store_attribute: :read_store,
                  write_store_attribute: :write_store }
      states = %i[changed? has_changes_to_save? saved_changes? previously_new_record? marked_for_destruction? readonly?]
      saves = %i[save save! update update! update_attribute toggle! create_or_update destroy destroy! delete touch
                 update_columns update_column increment! decrement! reload lock!]
      # For each method: its stand-in, and whether that goes past steps of Rails's, which a model may then not override.
      METHODS = {
        **columns.transform_values { [StandIns::Columns, _1] },
        **states.to_h { [_1, [StandIns::Records, :maybe]] },
        **%i[new_record? persisted? destroyed? errors].to_h { [_1, [StandIns::Records, _1]] },
        **%i[valid? invalid? validate!].to_h { [_1, [StandIns::Validations, _1, true]] },
        **saves.to_h { [_1, [StandIns::Persistence, _1, true]] },
        **%i[transaction with_lock].to_h { [_1, [StandIns::Transactions, _1]] },
        assign_attributes: [StandIns::Columns, :assign_attributes, true],
        initialize: [StandIns::Records, :initialize_record, true],
        "==": [StandIns::Records, :same?], hash: [StandIns::Records, :hash_of]
      }.freeze
      OWN_STATE = "only Active Record uses its own instance variables"
      WHOLE = "a record that is asked `respond_to?` was loaded with all its columns, and no others"
      LIFECYCLE = %w[defaults take_scope any_row forget_parents keyed? give_key forget_children forget_key stamp
                     read_back count_in_parents].freeze
      ASSUMED = {
        "assumed_alone" => "no record that is associated with a %s is waiting to be saved with it",
        "assumed_unchanged" => "a String is not changed after it is assigned to a column",
        "assumed_options" => "a list that a validation of %s was given is not changed",
        "assumed_short" => "a validated number is not too small for a Float, nor a String of more than 15 digits"
      }.freeze
      # Inside these blocks, Rails skips the method.
      SKIPPED = { save: "suppress", save!: "suppress", touch: "no_touching" }.freeze
      private_constant :READABLE, :READABLE_FILES, :REFLECTIVE, :OWN_STATE, :LIFECYCLE, :ASSUMED, :SKIPPED, :WHOLE

      def self.reflective?(method) = REFLECTIVE.include?(method.original_name) && method.owner.equal?(Kernel)

      def initialize(table)
        @table = table
        @model = table.model
        @attributes = Attributes.new(table)
      end

      # Nil for a method whose own source serves.
      def stand_in(method)
        return @table.obstacle if @table.problem && !READABLE.include?(method.name)
        return if readable?(method)

        (by_owner(method, method.name.name) if @table.columns.any?) || unmodelled(method.name)
      end

      def ghost(name)
        topic, subject = name.split("_", 2)
        return Callbacks.new(@table, subject.to_sym).model if topic == "run"

        about_model(name) || about_field(topic, subject)
      end

      private

      def readable?(method)
        path = method.source_location.first
        READABLE.include?(method.original_name) || path.match?(READABLE_FILES) ||
          (path.end_with?("/active_record/store.rb") && Native.method_kind(method) == :block)
      end

      def by_owner(method, name)
        owner = method.owner
        return @attributes.key if name == "id"
        return @attributes.by_name("id", writing: true) if name == "id=" && String === @model.primary_key
        return @attributes.stand_in(name) if generated?(owner, name)
        return @attributes.enum(method) if ActiveRecord.enum_method?(method)
        return association(name) if owner.name&.end_with?("::GeneratedAssociationMethods")

        common(method.original_name) if VM::Reflect.below?(::ActiveRecord::Base, owner)
      end

      def generated?(owner, name)
        ::ActiveRecord::AttributeMethods::GeneratedAttributeMethods === owner ||
          (Class === owner && @model.attribute_aliases.key?(name.sub(/[=?]\z/, "")))
      end

      def association(name)
        return @table.association(name.delete_suffix("_ids").pluralize)&.ids if name.end_with?("_ids")

        association = @table.association(name.delete_suffix("="))
        name.end_with?("=") ? association&.writer : association&.reader
      end

      def common(name)
        return Model.builtin("Kernel#respond_to?", assumptions: [WHOLE]) if name == :respond_to?

        mod, function, has_steps = METHODS[name]
        return unless mod

        overridden = @table.overridden(Steps.of(name)) if has_steps
        return skipping(overridden) if overridden

        skipped = SKIPPED[name]&.then { "no `#{_1}` block is running for #{@model.base_class.name}" }
        Model::StandIns.call(mod, function, assumptions: [*(OWN_STATE if mod == StandIns::Records), *skipped])
      end

      def skipping(step)
        Model.unfollowed("is part of Active Record, and goes through #{step}, which #{@model.name} overrides")
      end

      # One that may run callbacks is passed over only if they are all Rails's own.
      def unmodelled(name)
        association = name[/\A(?:build_|create_)?(.+?)(?:_ids|_attributes)?[=!]?\z/, 1]
        target = @table.association(association) || @table.association(association.pluralize)
        writes = !target.nil? && name.match?(/\A(build|create)_|=\z/)
        found = ActiveRecord.unmodelled(name, writes ? target.models : [@model], writes:)
        writes && found.equal?(OPAQUE) ? Model::StandIns.call(StandIns::Associations, :attach, name.inspect) : found
      end

      def about_model(name)
        lifecycle = Lifecycle.new(@table)
        case name
        when *LIFECYCLE then lifecycle.public_send(name)
        when "locks?" then fact(@model.locking_enabled? ? "true" : "false")
        when "type_name" then fact("::String.new(#{@model.polymorphic_name.dump})")
        when "assumed_valid" then fact("nil", Validity::ASSUMPTION)
        when *ASSUMED.keys then fact("nil", ASSUMED[name].sub("%s", @model.base_class.name))
        when "transaction_arguments" then Internals.transaction_arguments
        else about_callbacks(name)
        end
      end

      def about_callbacks(name)
        case name
        when "hears_rollback?" then fact(Callbacks.new(@table, :rollback).chain.any?.to_s)
        when "saves_others?" then fact(Interference.new(@table).saves_others?.to_s)
        when "word_errors" then Validators.new(@table, Model::Literal.new("#{@model.name} message")).wording
        end
      end

      def about_field(topic, name)
        case topic
        when "read", "write" then @attributes.by_name(name, writing: topic == "write") || Model::UNSEEN
        when "has" then presence(@table.column_named(name))
        when "forget" then Lifecycle.new(@table).forget_column(name)
        when "fitting" then @table.columns[name].fitting
        when "parts" then @attributes.in_parts(name)
        when "valid" then Validity.new(@table, name).model
        else about_association(topic, name)
        end
      end

      def about_association(topic, name)
        case topic
        when "scope" then @table.association(name)&.scope
        when "some" then fact("#{Model::Literal::PRIMITIVES}.fresh(#{@table.association(name).type.dump})")
        end
      end

      def presence(column) = column ? fact("true", *column.assumptions) : fact("::#{StandIns::Records}.selected?(self)")

      def fact(text, *assumptions) = Model::StandIns.glue(text, assumptions:)
    end
  end
end
