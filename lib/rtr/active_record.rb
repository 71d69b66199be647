# frozen_string_literal: true

require_relative "active_support"
require "active_record"
require_relative "active_record/casts"
require_relative "active_record/column"
require_relative "active_record/table"
require_relative "active_record/queries"
require_relative "active_record/attributes"
require_relative "active_record/callbacks"
require_relative "active_record/construction"
require_relative "active_record/errors"
require_relative "active_record/records"
require_relative "active_record/relations"
require_relative "active_record/saving"
require_relative "active_record/scopes"
require_relative "active_record/record_builder"
require_relative "active_record/transactions"
require_relative "active_record/isolation"
require_relative "active_record/validations"

module RTR
  # Models of what Active Record generates. A record's columns and parents are ghost fields with the same names.
  #
  # Active Record's own code keeps its state elsewhere, so whatever has no model here must be opaque.
  module ActiveRecord
    DIRECTORIES = %w[ActiveRecord ActiveModel].map do |name|
      File.join(File.dirname(Object.const_get(name).method(:gem_version).source_location.first), "")
    end.freeze
    OPAQUE = Model.opaque("is part of Active Record, and has no model")
    USE = Model.opaque("is part of Active Record, and has no model when it is called in that way")
    INSIDE = Model.opaque("looks into an object of Active Record's in a way that has no model")
    private_constant :USE, :INSIDE

    class << self
      def install
        Model.prepare { |mod| model_behind(mod)&.then { |model| Table.refresh(model) } }
        Model.fields { |mod| Table.of(mod).fields if model?(mod) }
        Model.provide { |receiver, method| Errors.stand_in(receiver, method) || stand_in(receiver, method) }
        Model::Ghosts.provide { |receiver, name| ghost(receiver, name) }
        RecordBuilder.install
        Isolation.install
        Batch.before_fork { ::ActiveRecord::Base.descendants.each { |model| Table.refresh(model) } }
      end

      def own?(method) = method.source_location&.first&.start_with?(*DIRECTORIES) || false

      private

      def model?(mod) = Class === mod && VM::Reflect.below?(mod, ::ActiveRecord::Base) && !VM::Reflect.singleton?(mod)

      def model_behind(mod) = model?(home = VM::Reflect.home(mod)) ? home : Relations.model_of(mod)

      def stand_in(receiver, method)
        return (INSIDE if sees_through?(receiver, method)) unless own?(method)

        return Records.new(Table.of(receiver)).stand_in(method) if model?(receiver)

        model = model_behind(receiver)
        return Relations.new(model).stand_in(receiver, method) if model

        Relations.chain_stand_in(receiver, method) || (OPAQUE if internal?(method))
      end

      # Whether one of Object's own methods could tell a stand-in from the real thing.
      def sees_through?(receiver, method)
        (Records.reflective?(method) && model?(receiver)) ||
          (Relations.reflective?(method) && Relations.model_of(receiver))
      end

      # Active Model is also used without a database, and there its code can be read.
      def internal?(method) = method.source_location.first.start_with?(DIRECTORIES.first)

      # A model calls `__rtr_other_NAME` for a use of NAME that it does not cover.
      def ghost(receiver, name)
        model = model_behind(receiver)
        return unless model || receiver.equal?(Errors)
        return Model::Ghosts::Ghost.new(USE, nil, nil, name.delete_prefix("other_")) if name.start_with?("other_")
        return Errors.ghost(name) unless model

        Transactions.ghost(name) ||
          (model?(receiver) ? Records.new(Table.of(model)).ghost(name) : Queries.new(model).ghost(name))
      end
    end
  end
end

RTR::ActiveSupport::Macros.watch(RTR::ActiveRecord::DIRECTORIES, %w[scope enum belongs_to has_one has_many
                                                                    has_and_belongs_to_many])
ActiveSupport.on_load(:active_record, run_once: true) { RTR::ActiveRecord.install }
