# frozen_string_literal: true

module RTR
  module ActiveRecord
    # Gives each of the World's questions to whatever knows the receiver: a record, a model's class or a relation.
    module Dispatch
      INSIDE = Model.opaque("looks into an object of Active Record's in a way that has no model")
      # Object's methods that cannot tell a stand-in for `errors` from the real thing, or two of them apart.
      BLIND = %i[nil? ! is_a? kind_of? tap then send __send__ public_send].freeze
      private_constant :INSIDE, :BLIND

      class << self
        def stand_in(receiver, method)
          return for_errors(method) if receiver.equal?(StandIns::Errors) || receiver.equal?(StandIns::Errors::Entry)
          return (INSIDE if sees_through?(receiver, method)) unless ActiveRecord.own?(method)

          model = model_behind(receiver)
          return unless model || internal?(method)

          Internals.problem ? Model.unfollowed(Internals.problem) : choose(receiver, model, method)
        end

        def ghost(receiver, name)
          return unless (model = model_behind(receiver))
          return Records.new(Table.of(model)).ghost(name) if model.equal?(receiver)

          (VM::Reflect.singleton?(receiver) ? Models.new(model) : RelationFacts.new(model, receiver)).ghost(name)
        end

        def field_type(klass, name)
          return Table.of(klass).field_type(name) if model?(klass)
          return "::Integer" if name == :era && VM::Reflect.below?(klass, Thread)

          RelationFacts::FIELDS[name] if Relations.model_of(klass)
        end

        # Two models are alike to a proof only if it would be told the same of both.
        def traits(klass, names)
          return unless model?(klass)

          table = Table.of(klass)
          [table.remember(:types) { table.columns.values.map(&:field_type) }, klass._reflections.values.map(&:__id__),
           names.map { |name| table.remember([:text, name, VM::Dependents.clock]) { text_of(klass, name) } }]
        end

        def model?(mod) = Class === mod && VM::Reflect.below?(mod, ::ActiveRecord::Base) && !VM::Reflect.singleton?(mod)

        def model_behind(mod) = model?(home = VM::Reflect.home(mod)) ? home : Relations.model_of(mod)

        private

        def choose(receiver, model, method)
          return Relations.chain_stand_in(receiver, method) || OPAQUE unless model
          return Records.new(Table.of(model)).stand_in(method) if model.equal?(receiver)

          VM::Reflect.singleton?(receiver) ? Models.new(model).stand_in(method) : Relations.new(model).stand_in(method)
        end

        def text_of(klass, name)
          method = VM::Reflect.find_method(klass, name)
          model = method ? stand_in(klass, Guard.unwrap(method, klass)) : Model::Ghosts.named(klass, name)&.model
          Model === model ? model.text : model
        end

        def for_errors(method)
          OPAQUE unless BLIND.include?(method.name) || [StandIns::Errors, Model::Primitives].include?(method.owner)
        end

        # Whether one of Object's own methods could tell a stand-in from the real thing.
        def sees_through?(receiver, method)
          (Records.reflective?(method) && model?(receiver)) ||
            (Relations.reflective?(method) && Relations.model_of(receiver))
        end

        # Active Model is also used without a database, and there its code can be read. So can a type's.
        def internal?(method)
          method.source_location.first.start_with?(DIRECTORIES.first) && !type?(method.owner) &&
            !VM::Reflect.below?(method.owner, Exception)
        end

        def type?(mod) = VM::Reflect.below?(mod, ::ActiveModel::Type::Value)
      end
    end
  end
end
