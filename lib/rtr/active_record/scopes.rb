# frozen_string_literal: true

module RTR
  module ActiveRecord
    # The blocks behind a model's scopes.
    class Scopes
      # These give a new record no attribute.
      ORDERING = %i[order reorder includes preload eager_load joins limit distinct readonly].freeze
      private_constant :ORDERING

      def initialize(model)
        @model = model
      end

      # Nil unless it is a named scope whose body is a block, and which has no extension.
      def body(name) = captured(name, :body)&.then { |body| body if Proc === body && captured(name, :extension).nil? }

      def scope?(name) = !captured(name, :body).nil?

      # From Rails 7.0 each is wrapped.
      def defaults = @model.default_scopes.map { |scope| scope.respond_to?(:all_queries) ? scope.scope : scope }

      # A `default_scope` method calls `all`, which Rails then answers without it.
      def followed? = defaults.all?(Proc) && ActiveRecord.own?(@model.method(:default_scope))

      def gives_attributes?
        !followed? || defaults.any? { |body| !((VM::Bytecode.of(body)&.own_calls || [nil]) - ORDERING).empty? }
      end

      private

      # The block that `scope` defined the class's method with holds what `scope` was given.
      def captured(name, variable)
        method = VM::Reflect.find_method(@model.singleton_class, name.to_sym)
        block = Native.method_block(method) if method&.source_location&.first&.end_with?("/scoping/named.rb")
        block.binding.local_variable_get(variable) if block&.binding&.local_variable_defined?(variable)
      end
    end
  end
end
