# frozen_string_literal: true

module RTR
  module ActiveRecord
    module Runs
      # Does once, in the parent, the work that Rails would otherwise repeat in each sandbox. It runs only Rails's code.
      module WarmUp
        @models = []

        class << self
          # Those whose schema has been read.
          def models = @models.filter_map { |id| VM::Ids.find(id) }

          # A running program loads only what it comes to use, so there a sandbox pays for itself.
          def run
            return unless World::Constants.may_autoload?

            @loaded ||= ::ActiveRecord.eager_load!.then { true }
            waiting = ::ActiveRecord::Base.descendants.reject { |model| @models.include?(VM::Ids.of(model)) }
            waiting.each { |model| prepare(model) }
          end

          private

          def prepare(model)
            @models << VM::Ids.of(model)
            Memos.fields_of(model)
            Table.of(model).associations.each(&:models)
          end
        end
      end
    end
  end
end
