# frozen_string_literal: true

module RTR
  module Observer
    # A call as its method sees it on entry, when the defaults have been filled in.
    class Call
      PUBLIC = Module.instance_method(:public_method_defined?)
      CLASS = Kernel.instance_method(:class)
      SINGLETON = Kernel.instance_method(:singleton_class)
      private_constant :PUBLIC, :CLASS, :SINGLETON

      def self.class_of(object) = CLASS.bind_call(object)

      attr_reader :receiver, :name, :positional, :keywords

      def initialize(event)
        @receiver = event.self
        @name = event.callee_id
        @scope = event.binding
        @positional = []
        @keywords = {}
        @complete = event.parameters.all? { |kind, variable| take(kind, variable) }
      end

      # Whether each argument could be read. One that is destructured or passed on by `...` has no name.
      def complete? = @complete

      def initializer? = name == :initialize

      def block? = @scope.eval("defined?(yield)") ? true : false

      def public?
        holder = Module === receiver ? SINGLETON.bind_call(receiver) : Call.class_of(receiver)
        initializer? ? PUBLIC.bind_call(SINGLETON.bind_call(holder), :new) : PUBLIC.bind_call(holder, name)
      end

      private

      def take(kind, variable)
        return true if %i[block nokey].include?(kind)
        return false unless variable&.match?(/\A[[:word:]]/)

        value = @scope.local_variable_get(variable)
        case kind
        when :req, :opt then positional << value
        when :rest then positional.concat(value)
        when :keyrest then keywords.update(value)
        else keywords.update(variable => value)
        end
      end
    end
  end
end
