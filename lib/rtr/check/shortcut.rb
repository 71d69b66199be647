# frozen_string_literal: true

module RTR
  module Check
    # The checks of a simple block or proc, written out as Ruby. It only ever accepts; a Layer says what is wrong.
    class Shortcut
      def initialize(signature)
        @signature = signature
        @outer = [*signature.parameters.map(&:type), signature.result].flat_map(&:refinements).flat_map(&:outer).uniq
        @tests = nil
      end

      # `binders` are those around the signature.
      def admits?(values, binders)
        admits, = @tests ||= write
        admits && values.size == @signature.required && admits.call(values, binders)
      end

      def gives?(result, values, binders) = (@tests ||= write).last&.call(values, binders, result)

      # An alias has changed.
      def disturb = @tests = nil

      private

      def simple?
        @signature.required == @signature.parameters.size && !@signature.higher_order? && !@signature.about_self?
      end

      def write
        return [] unless simple?

        conditions = Conditions.new([], aliases = [])
        @outer.each { |name| conditions.binders[name] = :"__outer_#{name}" }
        arguments = argument_tests(conditions)
        result = @signature.result.inline(:__result, conditions)
        aliases.each { |name| VM::Dependents.subscribe(self, :alias, name) }
        result && arguments.all? ? [compile("", ["true", *arguments].join(" && ")), compile(", __result", result)] : []
      end

      def argument_tests(conditions)
        @signature.parameters.each_with_index.map do |parameter, index|
          test = parameter.type.inline(:"__#{index}", conditions)
          parameter.binders.each { |binder| conditions.binders[binder] = :"__#{index}" }
          test
        end
      end

      def compile(more, test)
        locals = Array.new(@signature.required) { |index| "__#{index} = __values[#{index}]; " } +
                 @outer.map { |name| "__outer_#{name} = __binders[:#{name}]; " }
        code = "->(__values, __binders#{more}) do #{locals.join}#{test}; rescue ::StandardError; false; end"
        annotation = @signature.annotation
        annotation.scope.evaluate(code, annotation.file, annotation.line)
      end
    end
  end
end
