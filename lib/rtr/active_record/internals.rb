# frozen_string_literal: true

module RTR
  module ActiveRecord
    # What the stand-ins take for granted of Rails itself. Where Rails is otherwise, none of them is used.
    module Internals
      # Methods that the adapter calls, or takes a stand-in's steps from.
      METHODS = {
        "ActiveRecord::Base" => %i[_read_attribute _write_attribute create_or_update _create_record _update_record
                                   with_transaction_returning_status run_validations! _assign_attributes
                                   init_internals],
        "ActiveRecord::Relation" => %i[_exec_scope],
        "ActiveSupport::Callbacks::Callback" => %i[kind filter current_scopes]
      }.freeze
      CLASS_METHODS = %i[__callbacks _default_attributes _reflect_on_association _reflections relation_delegate_class
                         default_scopes define_attribute_methods timestamp_attributes_for_create_in_model
                         timestamp_attributes_for_update_in_model].freeze
      MAKING = %i[initialize init_internals].freeze
      private_constant :METHODS, :CLASS_METHODS, :MAKING

      class << self
        def before?(version) = ::ActiveRecord.gem_version < Gem::Version.new("#{version}.a")

        # Nil if Rails is as expected. It completes "which ...".
        def problem
          return @problem if defined?(@problem)

          version = "is part of Active Record #{::ActiveRecord.gem_version}"
          is_compared = ActiveSupport::VERSIONS.cover?(::ActiveRecord.gem_version)
          @problem = if !is_compared then "#{version}, for which this gem has no stand-ins"
                     elsif (name = missing) then "#{version}, whose #{name} is not as this gem expects"
                     end
        end

        # From Rails 7.2 the block of a transaction is given an object for it.
        def transaction_arguments
          current = "#{Model::Literal::PRIMITIVES}.fresh(\"::ActiveRecord::Transaction\")" unless before?("7.2")
          Model::StandIns.glue("[#{current}]")
        end

        # Those of Rails's own that the model's methods name.
        def instance_variables_read_by(model)
          own = model.ancestors - ::ActiveRecord::Base.ancestors
          methods = methods_of(own) { |mod| VM::Reflect.own_names(mod) }.reject { |method| ActiveRecord.own?(method) }
          rails_variables & methods.flat_map { |method| VM::Bytecode.of(Guard.unwrap(method))&.fields.to_a }
        end

        private

        def missing
          METHODS.each do |path, names|
            mod = path.safe_constantize
            names.each { |name| return "#{path}##{name}" unless mod && VM::Reflect.find_method(mod, name) }
          end
          absent = CLASS_METHODS.find { |name| !::ActiveRecord::Base.respond_to?(name, true) }
          "ActiveRecord::Base.#{absent}" if absent
        end

        def rails_variables
          @rails_variables ||= methods_of(::ActiveRecord::Base.ancestors) { MAKING }
                               .flat_map { |method| VM::Bytecode.of(method)&.assigned_fields.to_a }.uniq
        end

        def methods_of(modules) = modules.flat_map { |mod| yield(mod).filter_map { VM::Reflect.own_method(mod, _1) } }
      end
    end
  end
end
