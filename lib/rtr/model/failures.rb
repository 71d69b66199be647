# frozen_string_literal: true

module RTR
  class Model
    # Writes the making of a framework's exception, whose constructor would word a message from what a proof lacks.
    module Failures
      class << self
        # Each field that the constructor sets may be anything, but for the record that the error is about.
        def model(klass)
          writes = fields(klass).map do |field|
            value = field == :@record ? "record" : "#{Literal::PRIMITIVES}.fresh('%any')"
            "#{Literal::PRIMITIVES}.set(error, #{field.inspect}, #{value})"
          end
          StandIns.glue(["error = #{Literal::PRIMITIVES}.make(self)", *writes, "error"].join("\n"), ["record"])
        end

        private

        def fields(klass)
          constructors = klass.ancestors.filter_map { |mod| VM::Reflect.own_method(mod, :initialize) }
          constructors.flat_map { |method| VM::Bytecode.of(method)&.assigned_fields.to_a }.uniq
        end
      end
    end
  end
end
