# frozen_string_literal: true

module RTR
  module ActiveRecord
    # Stand-ins for the methods that Active Record gives a record.
    class Records
      # These only call other methods, so their own source serves.
      READABLE = %i[present? blank? increment decrement toggle logger].freeze
      # Object's methods that would meet the ghost fields, where the real ones are shared or named otherwise.
      REFLECTIVE = %i[clone instance_variable_get instance_variable_set instance_variable_defined?].freeze
      KEY_STEPS = %i[[] []= read_attribute write_attribute].freeze
      ASSIGN_STEPS = %i[_assign_attributes _assign_attribute sanitize_for_mass_assignment].freeze
      # Rails assigns a Hash value last, and has an error of its own for a name that has no writer.
      ASSIGN = <<~'RUBY'
        def model(values)
          return __rtr_other_assign_attributes(values) unless values.instance_of?(::Hash)

          values.each do |name, value|
            plain = !(::Hash === value) && respond_to?("#{name}=")
            plain ? public_send("#{name}=", value) : __rtr_unsupported("assigns something that is not a plain attribute")
          end
          nil
        end
      RUBY
      TEXTS = {
        "new_record?" => "def model = !__rtr_saved",
        "destroyed?" => "def model = (__rtr_mark(:asks_destroyed); __rtr_get(self, :destroyed?))",
        "persisted?" => "def model = __rtr_saved && !__rtr_get(self, :destroyed?)",
        "==" => "def model(other) = equal?(other) || (other.instance_of?(self.class) && !id.nil? && other.id == id)",
        "[]" => "def model(name) = read_attribute(name)",
        "[]=" => "def model(name, value) = write_attribute(name, value)",
        "read_attribute" => 'def model(name) = __send__("__rtr_read_" + name.to_s)',
        "write_attribute" => 'def model(name, value) = __send__("__rtr_write_" + name.to_s, value)',
        **%w[changed? has_changes_to_save? saved_changes?].to_h { [_1, "def model = __rtr_changed"] }
      }.freeze
      private_constant :READABLE, :REFLECTIVE, :KEY_STEPS, :ASSIGN_STEPS, :ASSIGN, :TEXTS

      def self.reflective?(method) = REFLECTIVE.include?(method.original_name) && method.owner.equal?(Kernel)

      def initialize(table)
        @table = table
        @model = table.model
        @attributes = Attributes.new(table)
      end

      def stand_in(method)
        return if READABLE.include?(method.name)
        return Model.opaque(@table.problem) if @table.problem
        return OPAQUE if @table.columns.empty?

        by_owner(method, method.name.name) || OPAQUE
      end

      def ghost(name)
        return Model::Ghosts::Ghost.new(saved) if name == "saved"

        Saving.new(@table).ghost(name) || @attributes.ghost(name) || Model::Ghosts::Ghost.new(OPAQUE)
      end

      private

      def saved
        id = @table.id
        Model.new("def saved = __rtr_get(self, :saved?)#{" && !#{id.get}.nil?" if id}",
                  assumptions: [Table::OWN_STATE, *("a saved #{@model.base_class.name} has its #{id.name}" if id)])
      end

      def by_owner(method, name)
        owner = method.owner
        return @attributes.stand_in(name) if ::ActiveRecord::AttributeMethods::GeneratedAttributeMethods === owner
        return @attributes.stand_in(name) if Class === owner && @model.attribute_aliases.key?(name.sub(/[=?]\z/, ""))
        return @attributes.enum(method) if VM::Reflect.class_of(owner).name == "ActiveRecord::Enum::EnumMethods"
        return association(name) if owner.name&.end_with?("::GeneratedAssociationMethods")

        common(name) if VM::Reflect.below?(::ActiveRecord::Base, owner)
      end

      def association(name)
        reflection = @table.associations[name.delete_suffix("=")]
        return awaited(name.delete_suffix("=")) unless reflection
        return parent_writer(reflection) if name.end_with?("=")
        return Relations.new(reflection.klass).collection(reflection) if reflection.collection?

        what = "a #{reflection.klass.name}#{" or nil" unless @table.required?(reflection)}"
        Model.new("def association = __rtr_get(self, #{name.to_sym.inspect})",
                  assumptions: ["loading #{reflection.active_record.name}##{name} changes nothing, and gives #{what}"])
      end

      # For an association whose class is not loaded. It names that class, so the verdict ends once it is.
      def awaited(name)
        missing = @model.reflect_on_association(name)&.then { |reflection| @table.unloaded(reflection) }
        missing && Model.new("def association(*) = #{missing} && __rtr_other_#{name}",
                             nesting: VM::Scope.around(@model).nesting)
      end

      def parent_writer(reflection)
        return unless reflection.belongs_to? && sets_only_its_key?(reflection) && @table.as_rails_has?(*KEY_STEPS)

        Model.new(<<~RUBY)
          def association(parent)
            return __rtr_other_#{reflection.name}(parent) unless parent.nil? || ::#{reflection.klass.name} === parent

            __rtr_set(self, #{reflection.foreign_key.to_sym.inspect}, parent && __rtr_get(parent, :id))
            __rtr_set(self, #{reflection.name.inspect}, parent)
            parent
          end
        RUBY
      end

      # An inverse may be set too, and another association with the same key would go stale.
      def sets_only_its_key?(reflection)
        key = reflection.foreign_key.to_s
        kinds = [@table.columns[key], Table.of(reflection.klass).columns["id"]].map { _1&.kind }
        kinds == %w[Integer Integer] && reflection.association_primary_key == "id" &&
          !sets_inverse?(reflection.inverse_of) && readers_of(key).one?
      end

      def sets_inverse?(inverse) = inverse && (inverse.has_one? || inverse.klass.has_many_inversing)

      def readers_of(key)
        singular = @model.reflect_on_all_associations.reject(&:collection?)
        singular.select { |other| other.through_reflection? || (other.belongs_to? && other.foreign_key.to_s == key) }
      end

      def assignment = (Model.new(ASSIGN) if @table.as_rails_has?(*ASSIGN_STEPS))

      def common(name)
        return @table.id&.reader if name == "id"
        return Model.builtin("Kernel#respond_to?") if name == "respond_to?"
        return Errors::READER if name == "errors"
        return Model.new(TEXTS[name]) if TEXTS.key?(name)
        return assignment if %w[assign_attributes attributes=].include?(name)

        Transactions.stand_in(name) || Saving.new(@table).stand_in(name)
      end
    end
  end
end
