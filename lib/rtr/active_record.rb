# frozen_string_literal: true

require_relative "active_support"
require "active_record"
require_relative "active_record/casts"
require_relative "active_record/column"
require_relative "active_record/table"
require_relative "active_record/records"
require_relative "active_record/relations"
require_relative "active_record/queries"
require_relative "active_record/specimen"
require_relative "active_record/tripwire"

module RTR
  # Models of what Active Record generates. A record's columns and parents are ghost fields with the same names.
  #
  # Active Record's own code keeps its state elsewhere, so whatever has no model here must be opaque.
  module ActiveRecord
    DIRECTORIES = %w[ActiveRecord ActiveModel].map do |name|
      File.join(File.dirname(Object.const_get(name).method(:gem_version).source_location.first), "")
    end.freeze
    OPAQUE = Model.opaque("is part of Active Record, and has no model")

    class << self
      def install
        Model.prepare { |mod| model_behind(mod)&.then { |model| Table.refresh(model) } }
        Model.fields { |mod| Table.of(mod).fields if model?(mod) }
        Model.provide { |receiver, method| stand_in(receiver, method) if own?(method) }
        Model::Ghosts.provide { |receiver, name| ghost(receiver, name) }
        Specimen.install
        Batch.before_fork { ::ActiveRecord::Base.descendants.each { |model| Table.refresh(model) } }
      end

      def own?(method) = method.source_location&.first&.start_with?(*DIRECTORIES) || false

      private

      def model?(mod) = Class === mod && VM::Reflect.below?(mod, ::ActiveRecord::Base) && !VM::Reflect.singleton?(mod)

      def model_behind(mod) = model?(home = VM::Reflect.home(mod)) ? home : Relations.model_of(mod)

      def stand_in(receiver, method)
        Tripwire.arm
        return Records.new(Table.of(receiver)).stand_in(method) if model?(receiver)

        model = model_behind(receiver)
        return Relations.new(model).stand_in(receiver, method) || OPAQUE if model

        Relations.chain_stand_in(receiver, method) || (OPAQUE if internal?(method))
      end

      # Active Model is also used without a database, and there its code can be read.
      def internal?(method) = method.source_location.first.start_with?(DIRECTORIES.first)

      def ghost(receiver, name)
        return Records.new(Table.of(receiver)).ghost(name) if model?(receiver)

        Relations.model_of(receiver)&.then { |model| Queries.ghost(model, name) }
      end
    end
  end
end

RTR::ActiveSupport::Macros.watch(RTR::ActiveRecord::DIRECTORIES, %w[scope enum belongs_to has_one has_many
                                                                    has_and_belongs_to_many])
ActiveSupport.on_load(:active_record, run_once: true) { RTR::ActiveRecord.install }
