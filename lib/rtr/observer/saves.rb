# frozen_string_literal: true

require_relative "call"
require_relative "records"

module RTR
  module Observer
    # Hears each save of a record, and puts in the Journal the call that would do it again.
    #
    # Only the outermost counts, since that runs the callbacks and saves the associations. Values are `:fixed` if no
    # validation would judge others, or if the project chose them.
    class Saves
      # `created` has the records that were new when their saves began. `place` is where it wrote, once it has.
      Save = Struct.new(:record, :trees, :depth, :created, :place)
      METHODS = %i[save save! update_columns increment! destroy delete].freeze
      WRITING = /\A\s*(INSERT|UPDATE|DELETE)\b/i
      UNCHECKED = [:save!, [], { validate: [:code, "false"] }, false].freeze
      private_constant :Save, :METHODS, :WRITING, :UNCHECKED

      # The block gives the Scripts' entry, if the project's code is running.
      def initialize(journal, origins, &entry)
        @journal = journal
        @records = origins.records
        @origins = origins
        @entry = entry
      end

      # Takes each class that the project defines, so that Active Record is never loaded early.
      def notice(klass)
        return if @traces || !Rails.model?(klass)

        @traces = targets.map { |target| TracePoint.new(:call, :return) { follow(_1) }.tap { _1.enable(target:) } }
        ::ActiveSupport::Notifications.subscribe("sql.active_record") { |*, payload| heard(payload) }
      rescue StandardError
        @traces = []
      end

      def busy? = !current.nil?

      private

      # The outermost `save` has no name for its options, and the one that validates has.
      def targets
        METHODS.map { ::ActiveRecord::Base.instance_method(_1) } +
          %i[save save!].map { ::ActiveRecord::Validations.instance_method(_1) }
      end

      def current = Thread.current[:rtr_save]

      # Whatever goes wrong here, the tests go on.
      def follow(event)
        event.event == :call ? enter(event) : leave
      rescue StandardError, ScriptError, SystemStackError
        nil
      end

      def enter(event)
        save = Thread.current[:rtr_save] ||= Save.new(event.self, [], 0, [])
        save.depth += 1
        save.created << event.self if event.self.new_record?
        return if save.place || !event.self.equal?(save.record)

        call = Call.new(event)
        save.trees = trees(event.self, call) if save.depth == 1 || call.keywords[:validate] == false
      end

      def leave
        save = current
        return if (save.depth -= 1).positive?

        Thread.current[:rtr_save] = nil
        keep(save) if save.place && save.trees.any? && !save.record.new_record?
      end

      def heard(payload)
        sql = payload[:sql].b
        @journal.heard(sql)
        return unless current && WRITING.match?(sql)

        current.place ||= payload[:connection].then { { connection: _1, state: _1.current_transaction.state } }
      rescue StandardError
        nil
      end

      def trees(record, call)
        return [joining(record)].compact unless @records.model(record)
        return [repeated(record, call)].compact unless call.name.start_with?("save")
        return [forced(record)] if call.keywords[:validate] == false
        return [Records.call(@records.model(record), :create!, @records.changes(record))] if record.new_record?

        [*@records.additions(record), Records.call(@records.stored(record), :update!, @records.changes(record))]
      end

      def forced(record) = [:fixed, [:after, @records.tree(record), UNCHECKED]]

      def repeated(record, call)
        arguments = call.positional.map { |value| @origins.tree(value) { return nil } }
        [:fixed, Records.call(@records.stored(record), call.name, *arguments)]
      end

      # The model that joins a `has_and_belongs_to_many` has no public name.
      def joining(record)
        join = record.class
        owner = join.left_model
        reflection = owner.reflect_on_all_associations.find { join.name == "HABTM_#{_1.name.name.camelize}" }
        left = @records.stored(owner.instantiate(owner.primary_key => record[reflection.foreign_key]))
        right = @records.stored(record.association(join.right_reflection.name).target)
        Records.call(Records.call(left, reflection.name), :push, right) if left && right
      end

      def keep(save)
        entry = @entry.call
        facts = { cause: entry&.tree&.last, **save.place }
        record = save.record
        id = record.id if save.created.first.equal?(record) && @records.model(record)
        save.trees.each { @journal.add(tree: entry ? [:fixed, _1] : _1, model: record.class, id:, **facts) }
        @records.saved(record)
        look_up(save.created.reject { _1.equal?(record) }, facts)
      end

      # Those that were saved along with it are the newest of their tables.
      def look_up(records, facts)
        records.select { _1.persisted? && @records.model(_1) }.uniq.group_by { _1.class.base_class }.each do |base, own|
          own.sort_by(&:id).reverse.each.with_index(1) do |record, count|
            @journal.add(tree: [:fixed, newest(base, count)], model: record.class, id: record.id, lookup: true, **facts)
            @records.saved(record)
          end
        end
      end

      def newest(model, count)
        all = Records.call([:code, model.name], :unscoped)
        count == 1 ? Records.call(all, :last) : Records.call(Records.call(all, :last, [:code, count.to_s]), :first)
      end
    end
  end
end
