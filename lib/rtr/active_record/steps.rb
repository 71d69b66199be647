# frozen_string_literal: true

module RTR
  module ActiveRecord
    # The methods of a record that one of Rails's goes through, by Rails's own code. A stand-in goes past them, so it
    # does not serve a model that overrides one.
    module Steps
      # The stand-ins call these on the record, or take what they do from the model.
      FOLLOWED = %i[save save! valid? destroy create_or_update assign_attributes update_attribute update_columns
                    increment increment! toggle reload new_record? persisted? readonly? respond_to? initialize
                    [] []= read_attribute write_attribute read_attribute_for_validation].freeze
      private_constant :FOLLOWED

      @steps = {}

      class << self
        def of(name) = @steps[name] ||= reached([name]) - [name] - FOLLOWED

        private

        def reached(names)
          found = names.flat_map { |name| definitions(name) }.flat_map { VM::Bytecode.of(_1)&.own_calls.to_a }
          added = (found.uniq - names).select { |name| definitions(name).any? }
          added.empty? ? names : reached(names + added)
        end

        def definitions(name)
          (@definitions ||= {})[name] ||= (::ActiveRecord::Base.ancestors - Object.ancestors).filter_map do |mod|
            VM::Reflect.own_method(mod, name)&.then { |method| method if ActiveRecord.rails_own?(method) }
          end
        end
      end
    end
  end
end
