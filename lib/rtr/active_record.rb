# frozen_string_literal: true

require_relative "active_support"
require "active_record"

module RTR
  # Stand-ins for Active Record, cut at the database. A record's columns and parents are ghost fields, and the program's
  # own casts, validations, callbacks and scopes are run on those.
  #
  # Active Record's own code keeps its state elsewhere, so whatever has no stand-in must be opaque.
  module ActiveRecord
    DIRECTORIES = %w[ActiveRecord ActiveModel].map do |name|
      File.join(File.dirname(Object.const_get(name).method(:gem_version).source_location.first), "")
    end.freeze
    OPAQUE = Model.opaque("is part of Active Record, and has no model")
    CALLS_BACK = Model.unfollowed("is part of Active Record, has no model, and may run callbacks")
    WRITING = /save|create|update|destroy|delete|touch|build|concat|replace|clear|commit/
    private_constant :CALLS_BACK, :WRITING

    class << self
      def install
        load_parts
        Model.prepare { |mod| Dispatch.model_behind(mod)&.then { |model| Table.refresh(model) } }
        Model.provide { |receiver, method| Dispatch.stand_in(receiver, method) }
        Model.distinguish { |klass, names| Dispatch.traits(klass, names) }
        Model::Ghosts.provide { |receiver, name| Dispatch.ghost(receiver, name) }
        Model::Ghosts.fields { |klass, name| Dispatch.field_type(klass, name) }
        Model.advise { |reason| Table.help_for(reason) }
        RecordBuilder.install
        RecordBuilder.install_runs
        Isolation.install
      end

      def own?(code) = code.source_location&.first&.start_with?(*DIRECTORIES) || false

      def rails_own?(method) = own?(method) || method.source_location&.first&.start_with?(ActiveSupport::DIRECTORY)

      def enum_method?(method) = method && VM::Reflect.class_of(method.owner).name == "ActiveRecord::Enum::EnumMethods"

      # A proof passes over a method that has no stand-in, unless it may run the program's callbacks for these models.
      def unmodelled(name, models, writes: false)
        return OPAQUE unless writes || name.match?(WRITING)

        tables = models.map { |model| Table.of(model) }
        calls_back = tables.product(Callbacks::EVENTS).any? { |table, event| Callbacks.new(table, event).programs? }
        calls_back ? CALLS_BACK : OPAQUE
      end

      private

      def load_parts
        Model::StandIns.load(File.join(__dir__, "active_record/stand_ins"))
        %w[candidates examples memos postgresql_scratch recipe review sought_rows sqlite_scratch warm_up]
          .each { |name| require_relative "active_record/runs/#{name}" }
        Dir.glob("active_record/*.rb", base: __dir__).each { |name| require_relative name }
      end
    end
  end
end

RTR::ActiveSupport::Macros.watch(RTR::ActiveRecord::DIRECTORIES, %w[scope enum belongs_to has_one has_many
                                                                    has_and_belongs_to_many])
ActiveSupport.on_load(:active_record, run_once: true) { RTR::ActiveRecord.install }
