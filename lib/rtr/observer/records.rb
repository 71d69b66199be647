# frozen_string_literal: true

module RTR
  module Observer
    # The trees of Active Record's records, and of what has been assigned to them. It makes no query and loads no class.
    class Records
      MOST_ASSIGNED = 200
      MOST_CHILDREN = 20
      private_constant :MOST_ASSIGNED, :MOST_CHILDREN

      def self.call(receiver, name, *arguments) = [:send, receiver, [name, arguments, {}, false]]

      # The block gives the tree of any other value, or nil.
      def initialize(project, journal, &other)
        @project = project
        @journal = journal
        @other = other
        @assigned = {}.compare_by_identity
      end

      # Nil if only the tests have its class. `around` are the unsaved records that it is a part of.
      def tree(record, around = [])
        model = model(record) or return
        changes = changes(record, around)
        return Records.call(model, :new, changes) if record.new_record?

        changes.one? ? stored(record) : [:after, stored(record), [:assign_attributes, [changes], {}, false]]
      end

      def model(record) = @project.name_of(record.class)&.then { |name| [:code, name] }

      # A row that no test wrote is a fixture's.
      def stored(record)
        @journal.row(record.id) { |model| model.table_name == record.class.table_name } ||
          model(record)&.then { |_, name| [:code, "#{name}.find(#{record.id.inspect})"] }
      end

      # The tree of a Hash of all that has been assigned since it was last saved.
      def changes(record, around = [])
        around = [*around, record]
        given = accessors(record).merge(@assigned.fetch(record, {}))
        trees = columns(record).except(*given.keys.map { "#{_1}_digest" })
        associations(record).each { |reflection| associate(trees, record, reflection, around) }
        [:hash, *trees.merge(given).compact.map { |name, tree| [[:code, name.to_sym.inspect], tree] }]
      end

      # The calls that add to a saved record's collections what has been built in them.
      def additions(record)
        associations(record).select(&:collection?).flat_map do |reflection|
          built = targets(record, reflection).select(&:new_record?).filter_map { |child| tree(child, [record]) }
          built.map { |child| Records.call(Records.call(stored(record), reflection.name), :push, child) }
        end
      end

      # A writer of the project's own may store something other than what it is given.
      def assigned(record, name, value)
        tree = @other.call(value) or return
        @assigned.shift if @assigned.size >= MOST_ASSIGNED
        (@assigned[record] ||= {})[name] = tree
      end

      def saved(record) = @assigned.delete(record)

      private

      def columns(record)
        changed = record.changes_to_save.except(record.class.inheritance_column)
        changed.to_h { |name, (_, value)| [name, choice(record.class, name, value) || @other.call(value)] }
      end

      def choice(model, name, value)
        all = [true, false].include?(value) ? [true, false] : model.defined_enums[name]&.keys
        [:choice, *([value] | all).map(&:inspect)] if all
      end

      # What has a writer but no column, as a password has.
      def accessors(record)
        return {} unless record.new_record?

        names = record.instance_variables.map { |field| field.name.delete_prefix("@") }.select do |name|
          record.class.public_method_defined?("#{name}=") && !::ActiveRecord::Base.method_defined?("#{name}=")
        end
        names.to_h { |name| [name, record.instance_variable_get("@#{name}")] }.compact
             .reject { |_, value| Rails.record?(value) }.transform_values(&@other)
      end

      # The rows that join a `through:` are in another association.
      def associations(record) = record.class.reflect_on_all_associations.reject { _1.options[:through] }

      def targets(record, reflection)
        return [] unless record.association_cached?(reflection.name)

        association = record.association(reflection.name)
        association.stale_target? ? [] : [association.target].flatten.compact.first(MOST_CHILDREN)
      end

      def associate(trees, record, reflection, around)
        return parent(trees, record, reflection, around) if reflection.belongs_to?

        children = targets(record, reflection).reject { |child| around.any? { _1.equal?(child) } }
        children = reflection.collection? ? [] : children.select(&:new_record?) unless record.new_record?
        made = children.filter_map { |child| linked(child, around) }
        trees[reflection.name.name] = reflection.collection? ? [:array, *made] : made.first if made.any?
      end

      def linked(record, around) = record.new_record? ? tree(record, around) : stored(record)

      # A key means nothing once its row has been made again, so the parent takes its place.
      def parent(trees, record, reflection, around)
        keys = keys_of(reflection)
        target = targets(record, reflection).first
        return keys.each { trees.delete(_1) } if around.any? { _1.equal?(target) }
        return unless target&.new_record? || trees.key?(keys.first)

        found = target ? linked(target, around) : keyed(record, reflection, *keys)
        keys.each { |key| trees[key] &&= ([:fixed, trees[key]] unless found) }
        trees[reflection.name.name] = found
      end

      def keys_of(parent) = [*parent.foreign_key, *(parent.foreign_type if parent.polymorphic?)].map(&:to_s)

      def keyed(record, reflection, key, type = nil, *)
        name = (reflection.polymorphic? ? record[type] : reflection.class_name).to_s.delete_prefix("::")
        @journal.row(record[key]) { |model| model.ancestors.grep(Class).any? { "::#{_1.name}".end_with?("::#{name}") } }
      end
    end
  end
end
