# frozen_string_literal: true

module RTR
  module ActiveRecord
    # Stand-ins for the methods that run callbacks or write rows. Proofs know only what each gives.
    #
    # A counterexample is tried on a model of a new record's `save` into empty tables, which stops at anything that it
    # cannot be sure of.
    class Saving
      RESULTS = {
        saved: %w[save save! update update! update_attribute toggle!],
        "%bool" => %w[valid? validate invalid? validate! update_column update_columns], "%bool or nil" => %w[touch],
        "self" => %w[reload lock! increment! decrement!]
      }.flat_map { |result, names| names.product([result]) }.to_h.freeze
      TRIALS = {
        "save" => "all.empty? ? valid?(nil) && __rtr_insert : __rtr_try_other",
        "save!" => "all.empty? && valid?(nil) ? __rtr_insert : __rtr_try_other",
        "update" => "all.size == 1 ? (assign_attributes(all[0]); save) : __rtr_try_other",
        "update!" => "all.size == 1 ? (assign_attributes(all[0]); save!) : __rtr_try_other",
        "valid?" => "all[0].nil? ? __rtr_run_validations : __rtr_try_other",
        "invalid?" => "!valid?(all[0])",
        "lock!" => "self"
      }.freeze
      ARGUMENTS = {
        "all.empty?" => %w[save save!],
        "all.empty? || (all.size == 1 && ::Hash === all[0])" => %w[reload],
        "all.size == 1" => %w[update update! update_columns toggle!],
        "all.size == 2" => %w[update_attribute update_column],
        "all.size < 2" => %w[valid? validate invalid? validate! lock!],
        "all.size == 1 || all.size == 2 || (all.size == 3 && ::Hash === all[2])" => %w[increment! decrement!],
        "true" => %w[touch]
      }.flat_map { |test, names| names.product([test]) }.to_h.freeze
      # The model of `save` skips these methods, so it is used only if the program overrides none.
      STEPS = %i[create_or_update _create_record run_callbacks run_validations! perform_validations readonly?
                 read_attribute_for_validation with_transaction_returning_status default_validation_context
                 validation_context].freeze
      TIMESTAMPS = %w[created_at updated_at created_on updated_on].freeze
      private_constant :RESULTS, :TRIALS, :ARGUMENTS, :STEPS, :TIMESTAMPS

      def initialize(table)
        @table = table
        @model = table.model
        @callbacks = Callbacks.new(table)
      end

      def stand_in(name)
        return unless RESULTS.key?(name)

        assumptions = RESULTS[name] == :saved ? ["only a callback's own `raise` can roll a save back"] : []
        all = name.start_with?("save") ? "*all, **options" : "*all"
        Model.new(<<~RUBY, assumptions:)
          def model(#{all}, &block)
            #{Queries.untried("gives #{name} arguments that it may not take")} unless #{ARGUMENTS.fetch(name)}
            block ? __rtr_other_#{name}(#{all}, &block) : __rtr_#{name}(#{all})
          end
        RUBY
      end

      def ghost(name)
        return Model::Ghosts::Ghost.new(trial(name), "(*%any) -> #{result(name)}") if RESULTS.key?(name)
        return Model::Ghosts::Ghost.new(@callbacks.block(name.delete_prefix("callback_"))) if name.match?(/\Acallback_/)

        body = case name
               when "run_validations" then validations
               when "insert" then insertion
               when "try_other" then Queries.untried("saves in a way that has no model")
               end
        Model::Ghosts::Ghost.new(Model.new("def saving\n#{body}\nend")) if body
      end

      private

      def result(name)
        return RESULTS[name] unless RESULTS[name] == :saved
        return "%any" unless name.start_with?("save") || from_rails?(%i[save save!])

        # It is nil after a rollback, or if a callback around it does not yield.
        may_be_nil = @callbacks.call?(%i[raise fail]) || @callbacks.around? || !from_rails?(STEPS)
        "#{name.match?(/(save|update)!/) ? "true" : "%bool"}#{" or nil" if may_be_nil}"
      end

      def trial(name)
        return Queries::UNTRIED unless TRIALS.key?(name)

        Model.new(<<~RUBY)
          def trial(*all)
            #{Queries::LOOKUP}
            new_record? && !destroyed? ? (#{TRIALS[name]}) : __rtr_try_other
          end
        RUBY
      end

      def from_rails?(names)
        paths = names.filter_map { |name| @model.instance_method(name).source_location&.first }
        paths.all? { |path| path.start_with?(*DIRECTORIES, ActiveSupport::DIRECTORY) }
      end

      def predictable? = from_rails?(STEPS) && !@callbacks.call?(%i[throw raise fail])

      def validations
        return "__rtr_try_other" unless predictable?

        # A parent is validated and saved too.
        alone = @table.parents.keys.map { |name| "__rtr_try_other if __rtr_get(self, #{name.to_sym.inspect})" }
        ["__rtr_set(self, :errors?, false)", @callbacks.text(:validation, :before), *alone,
         @callbacks.text(:validate, :before), "passed = errors.empty?", @callbacks.text(:validation, :after),
         "passed && errors.empty?"].join("\n")
      end

      def insertion
        return "__rtr_try_other" if !predictable? || @callbacks.after_commit? || constrained?

        [@callbacks.text(:save, :before), *timestamps, @callbacks.text(:create, :before), *row, Queries::FILLED,
         *@table.columns.values.filter_map(&:reloaded), "__rtr_set(self, :saved?, true)",
         @callbacks.text(:create, :after), @callbacks.text(:save, :after), "true"].join("\n")
      end

      def constrained?
        connection = @model.connection
        return true unless @table.id&.kind == "Integer"

        connection.supports_check_constraints? && connection.check_constraints(@model.table_name).any?
      rescue ::ActiveRecord::ActiveRecordError
        true
      end

      def timestamps
        columns = @model.record_timestamps ? @table.columns.values_at(*TIMESTAMPS).compact : []
        columns.map { |column| "__rtr_write_#{column.name}(::Time.now) unless #{column.get}" }
      end

      # A database may refuse a NULL, a key, or a value that is too large.
      def row
        id = @table.id
        tests = (@model.columns_hash.keys - [id.name]).map { |name| storable(name) }
        tests += @table.parents.keys.map { |name| "__rtr_get(self, #{name.to_sym.inspect}).nil?" }
        [*tests, "#{id.get}.nil?"].map { "__rtr_try_other unless #{_1}" } << "__rtr_set(self, #{id.field.inspect}, 1)"
      end

      def storable(name)
        schema = @model.columns_hash[name]
        column = @table.columns[name]
        return (schema.null || !schema.default.nil?).to_s unless column

        fits = @table.key?(name) ? "false" : fits(column.kind, schema)
        "((value = #{column.get}).nil? ? #{schema.null} : #{fits})"
      end

      def fits(kind, schema)
        case kind
        when "Integer" then "value.abs < #{2**(((schema.limit || 4) * 8) - 1)}"
        when "Float" then "value.finite?"
        when "BigDecimal" then "value.finite? && value.abs < #{10**((schema.precision || 10) - schema.scale.to_i)}"
        when "String" then "value.size <= #{schema.limit || 255}"
        else "true"
        end
      end
    end
  end
end
