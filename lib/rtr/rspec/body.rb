# frozen_string_literal: true

module RTR
  module RSpec
    # A property's block, as a method of its example group.
    class Body
      EXPECTATIONS = %i[expect is_expected should should_not].freeze
      private_constant :EXPECTATIONS

      def initialize(group, block)
        @name = :"property #{group.examples.size}"
        @method = group.instance_method(group.define_method(@name, &block))
        # A block that is only a condition would otherwise pass whatever it gave.
        @is_condition = !VM::Bytecode.of(block)&.calls?(EXPECTATIONS)
      end

      def holds_on?(instance, arguments, keywords)
        result = instance.__send__(@name, *arguments, **keywords)
        !(@is_condition && false.equal?(result))
      end

      # The positional and the keyword arguments, from a list that ends with the keywords.
      def split(values)
        keywords = @method.parameters.any? { |kind, _| kind.start_with?("key") } && Hash === values.last
        keywords ? [values[...-1], values.last] : [values, {}]
      end

      # Such as `a = 1, xs = []`.
      def describe(arguments, keywords)
        names = @method.parameters.take_while { |kind, _| %i[req opt].include?(kind) }.map(&:last)
        [*arguments.zip(names).map(&:reverse), *keywords]
          .map { |name, value| [*name, Check::Show.value(value)].join(" = ") }.join(", ")
      end
    end
  end
end
