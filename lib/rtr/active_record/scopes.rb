# frozen_string_literal: true

module RTR
  module ActiveRecord
    # A model's scopes, and whether each seems to give an ungrouped relation, by the names that it calls.
    class Scopes
      # After one of these a scope may give something else, or its `count` may be a Hash.
      UNCHAINED = %i[group select reselect pluck pick ids first second last take find find_by find_by_sql count sum
                     average minimum maximum to_a map collect flat_map reject reverse sort sort_by min_by max_by
                     group_by index_by each_with_object exists? any? sample update_all delete_all destroy_all
                     extending].freeze
      private_constant :UNCHAINED

      def initialize(model)
        @model = model
      end

      # The block that `scope` defined the class's method with holds the scope's own body.
      def body(name)
        method = VM::Reflect.find_method(@model.singleton_class, name)
        block = Native.method_block(method) if method&.source_location&.first&.end_with?("/scoping/named.rb")
        block.binding.local_variable_get(:body) if block&.binding&.local_variable_defined?(:body)
      end

      # From Rails 7.0 each is wrapped.
      def defaults
        bodies = @model.default_scopes.map { |scope| scope.respond_to?(:all_queries) ? scope.scope : scope }
        bodies + [code(:default_scope)].compact
      end

      # What it calls is followed into the model's other scopes and class methods.
      def plain?(body) = chained?(body, [self])

      # The same, but into those of every model.
      def surely_plain?(body) = chained?(body, ::ActiveRecord::Base.descendants.map { Scopes.new(_1) })

      protected

      def code(name)
        method = VM::Reflect.find_method(@model.singleton_class, name)
        body(name) || (Guard.unwrap(method) if method && !ActiveRecord.own?(method))
      end

      private

      def chained?(body, others)
        return false unless (reached = called_by(body)&.dup)

        reached.each { |name| reached.concat(others.flat_map { called_by(_1.code(name)).to_a }.uniq - reached) }
        !reached.intersect?(UNCHAINED)
      end

      def called_by(code) = (VM::Bytecode.of(code)&.called if Proc === code || UnboundMethod === code)
    end
  end
end
