# frozen_string_literal: true

module RTR
  module Check
    # The checks of a simple block or proc, written out as Ruby. It only ever accepts; a Layer says what is wrong.
    class Shortcut
      NONE = Object.new.tap { |none| def none.call(_original, _values, _layer) = yield }.freeze
      private_constant :NONE

      def initialize(signature)
        @signature = signature
        @outer = [*signature.parameters.map(&:type), signature.result].flat_map(&:refinements).flat_map(&:outer).uniq
        @checks = nil
      end

      # An object whose `call(original, values, layer)` makes the call if the values fit, and otherwise yields.
      def checks = @checks ||= write || NONE

      # Called when an alias changes.
      def invalidate = @checks = nil

      private

      def simple?
        @signature.required == @signature.parameters.size && !@signature.higher_order? && !@signature.about_self?
      end

      def write
        return unless simple?

        conditions = Conditions.new([], aliases = [])
        @outer.each { |name| conditions.binders[name] = :"__outer_#{name}" }
        arguments = argument_tests(conditions)
        result = @signature.result.inline(:__result, conditions)
        aliases.each { |name| VM::Dependents.subscribe(self, :alias, name) }
        compile(["true", *arguments].join(" && "), result) if result && arguments.all?
      end

      def argument_tests(conditions)
        @signature.parameters.each_with_index.map do |parameter, index|
          test = parameter.type.inline(:"__#{index}", conditions)
          parameter.binders.each { |binder| conditions.binders[binder] = :"__#{index}" }
          test
        end
      end

      def compile(admits, gives)
        code = <<~RUBY.tr("\n", ";")
          def __checks.call(__original, __values, __layer)
            return yield unless __values.size == #{@signature.required}
            #{locals.join("; ")}
            return yield unless (begin; #{admits}; rescue ::StandardError; false; end)
            __result = __original.call(*__values)
            return __result if (begin; #{gives}; rescue ::StandardError; false; end)
            __layer.judge_admitted(__result, __values, __original)
          end
        RUBY
        annotation = @signature.annotation
        annotation.scope.evaluate("::Object.new.tap { |__checks| #{code} }", annotation.file, annotation.line)
      end

      def locals
        Array.new(@signature.required) { |index| "__#{index} = __values[#{index}]" } +
          @outer.map { |name| "__outer_#{name} = __layer.frame.binders[:#{name}]" }
      end
    end
  end
end
