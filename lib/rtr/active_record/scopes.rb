# frozen_string_literal: true

module RTR
  module ActiveRecord
    # A model's scopes, and whether each seems to give an ungrouped relation, by the names that it calls.
    class Scopes
      CHAINED = %w[order reorder reverse_order limit offset joins left_joins left_outer_joins includes preload
                   eager_load references distinct rewhere readonly none or].freeze
      # After one of these a scope may give something else, or its `count` may be a Hash.
      UNCHAINED = %i[group select reselect pluck pick ids first second last take find find_by find_by_sql count sum
                     average minimum maximum to_a map collect flat_map reject reverse sort sort_by min_by max_by
                     group_by index_by each_with_object exists? any? sample update_all delete_all destroy_all
                     extending].freeze
      CLOCK = /(minute|hour|day|week|month|year)s?|ago|from_now|now|current|today|zone|(beginning|end)_of_\w+/
      SIMPLE = /\A(where|not|all|core#.+|#{CHAINED.join("|")}|#{CLOCK})\z/
      private_constant :UNCHAINED, :CLOCK, :SIMPLE

      def initialize(model)
        @model = model
      end

      def body(name) = captured(name, :body)

      # Whether it gives its relation methods of its own.
      def extended?(name) = !captured(name, :extension).nil?

      # From Rails 7.0 each is wrapped.
      def defaults
        @defaults ||= @model.default_scopes.map { |scope| scope.respond_to?(:all_queries) ? scope.scope : scope } +
                      [code(:default_scope)].compact
      end

      def plain?(body)
        reached(body)&.none? { |name| UNCHAINED.include?(name) || extended?(name) } || false
      end

      # Whether it only narrows or orders the rows.
      def simple?(body) = reached(body)&.all? { |name| SIMPLE.match?(name) || code(name) } || false

      private

      # The block that `scope` defined the class's method with holds what `scope` was given.
      def captured(name, variable)
        method = VM::Reflect.find_method(@model.singleton_class, name)
        block = Native.method_block(method) if method&.source_location&.first&.end_with?("/scoping/named.rb")
        block.binding.local_variable_get(variable) if block&.binding&.local_variable_defined?(variable)
      end

      def code(name)
        method = VM::Reflect.find_method(@model.singleton_class, name)
        body(name) || (Guard.unwrap(method) if method&.source_location && !ActiveRecord.own?(method))
      end

      # What it calls is followed into the model's other scopes and class methods.
      def reached(body)
        names = called_by(body)&.dup
        names&.each { |name| names.concat(called_by(code(name)).to_a - names) }
      end

      def called_by(code) = (VM::Bytecode.of(code)&.called if Proc === code || UnboundMethod === code)
    end
  end
end
