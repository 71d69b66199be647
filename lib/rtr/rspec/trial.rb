# frozen_string_literal: true

module RTR
  module RSpec
    # What a property's proof runs: a new instance of its group, the group's `before` hooks, and then its body.
    class Trial
      # `instance` is the one that RSpec made for the example, whose hooks have run.
      def initialize(instance, example, body)
        @group = instance.class
        @example = example
        @body = body
        @hooks = group_hooks
        @fields = inherited_fields(instance)
      end

      def passes?(arguments, keywords)
        instance = @group.new
        @fields.each { |name, value| instance.instance_variable_set(name, value) }
        @hooks.each { |hook| instance.instance_exec(@example, &hook) }
        @body.holds_on?(instance, arguments, keywords)
      rescue ::RSpec::Expectations::ExpectationNotMetError
        false
      end

      private

      # Those of the configuration have made the world that the proof sees, and are not run again.
      def group_hooks
        global = ::RSpec.configuration.hooks.__send__(:all_hooks_for, :before, :example)
        hooks = @group.parent_groups.reverse.flat_map do |group|
          group.hooks.__send__(:matching_hooks_for, :before, :example, @example)
        end
        (hooks - global).map(&:block)
      end

      # The variables that other hooks have set.
      def inherited_fields(instance)
        assigned = @hooks.flat_map { |hook| VM::Bytecode.of(hook)&.assigned_fields.to_a }
        fields = VM::Reflect.fields(instance).except(*assigned).merge(@group.before_context_ivars.slice(*assigned))
        [*fields.reject { |name, _| name.start_with?("@__") }, [:@rtr_described_class, @group.described_class]]
      end
    end
  end
end
