# frozen_string_literal: true

require_relative "writer"

module RTR
  module Typed
    # Writes one RBS method type as a signature.
    class RBSWriter < Writer
      PLAIN = { "Bool" => "%bool", "Nil" => "nil", "Void" => "%any", "Top" => "%any", "Bottom" => "%bot" }.freeze
      private_constant :PLAIN

      def initialize(owner, directory)
        super(owner)
        @directory = directory
        @expanding = []
      end

      # Nil for `(?) -> T`, which says nothing of the parameters.
      def write(method_type, place)
        @variables = method_type.type_params.map { |variable| variable.respond_to?(:name) ? variable.name : variable }
        translation(signature(method_type.type, method_type.block), place) if listed?(method_type.type)
      end

      private

      def listed?(function) = function.respond_to?(:required_positionals)

      def signature(function, block = nil)
        given = flipped do
          taken = " #{"?" unless block.required}{ #{signature(block.type)} }" if block && listed?(block.type)
          "(#{(positionals(function) + keywords(function)).join(", ")})#{taken}"
        end
        "#{given} -> #{type(function.return_type)}"
      end

      def positionals(function)
        [["", function.required_positionals], ["?", function.optional_positionals], ["*", [*function.rest_positionals]],
         ["", function.trailing_positionals]].flat_map { |mark, list| list.map { "#{mark}#{type(_1.type)}" } }
      end

      def keywords(function)
        [*function.required_keywords.map { |name, parameter| "#{name}: #{type(parameter.type)}" },
         *function.optional_keywords.map { |name, parameter| "#{name}: ?#{type(parameter.type)}" },
         *function.rest_keywords&.then { |parameter| "**#{type(parameter.type)}" }]
      end

      def type(node)
        kind = node.class.name.split("::").last
        PLAIN[kind] || single(kind, node) || compound(kind, node)
      end

      def single(kind, node)
        case kind
        when "Any" then untyped(node)
        when "Self" then receiver(node)
        when "Instance" then instance(node)
        when "ClassSingleton", "Class" then widen(node, "::Module")
        when "Literal" then literal(node.literal)
        when "Alias" then expanded(node)
        when "ClassInstance" then named(node)
        end
      end

      def compound(kind, node)
        case kind
        when "Optional" then union([type(node.type), "nil"])
        when "Union" then union(node.types.map { |member| type(member) })
        when "Tuple" then tuple(node.types)
        when "Record" then record(node, optional_fields?(node) ? {} : node.fields)
        when "Proc" then listed?(node.type) ? "{ #{signature(node.type)} }" : widen(node, "::Proc")
        else widen(node)
        end
      end

      def optional_fields?(node) = node.respond_to?(:optional_fields) && node.optional_fields.any?

      # A comment does not tell its class's type variables from classes.
      def named(node)
        name = node.name.to_s
        is_variable = @variables.include?(name.to_sym) || (name.size == 1 && !class?(name))
        is_variable ? widen(node) : generic(node, name, node.args)
      end

      def class?(name) = VM::Scope.around(@owner).holder_of(name.to_sym)

      def expanded(node)
        name = node.name.to_s
        return "%any" if name.delete_prefix("::") == "boolish"

        meaning = @directory.expand(name, VM::Reflect.on_module(VM::Reflect.home(@owner), :name))
        return widen(node) if meaning.nil? || @expanding.include?(name)

        @expanding << name
        type(meaning).tap { @expanding.pop }
      end
    end
  end
end
