# frozen_string_literal: true

require_relative "../vm/syntax_tree"

module RTR
  module Suggest
    # What a method's own text offers to its contract.
    class Code
      CORE = [Array, Hash, String, Integer, Float].freeze
      private_constant :CORE

      def initialize(draft)
        @target = draft.target
        @listing = VM::Listing.new(RubyVM::InstructionSequence.of(@target.body))
        @nodes = nodes_of(@target.body)
        assigned = @nodes.select { |node| node.type.end_with?("ASGN") }.map { |node| node.children.first }
        @phrases = Phrases.new(@target, draft.binders.map(&:to_sym) - assigned)
      end

      # Those that it reads or writes, itself or by a reader.
      def fields = (@listing.fields | @listing.assigned_fields | readers.map { :"@#{_1}" }).map(&:name)

      def expressions = @phrases.of(@nodes.reject { |node| literal?(node) || part?(node) })

      # The whole of it, if it is one such expression.
      def body = @phrases.of(@nodes.first(1)).first

      def literals = @literals ||= @phrases.of(@nodes.select { |node| literal?(node) })

      # What its branches depend on.
      def conditions
        @conditions ||= @phrases.of(of_type(:IF, :UNLESS).map { |node| node.children.first }) |
                        of_type(:CASE).flat_map { cases(_1) }
      end

      # Whether it only sets the field to a literal, or adds one to it.
      def counts?(field)
        values = of_type(:IASGN).map(&:children).filter_map { |name, value| [value] if name == field }.flatten(1)
        values.any? && values.all? { |node| node && (fixed?(node) || increment?(node, field)) }
      end

      # Whether it calls nothing that a test could stub.
      def closed?
        (@listing.own_calls - [:raise]).empty? &&
          (@listing.calls - [:raise]).all? { |name| CORE.any? { |klass| klass.method_defined?(name) } }
      end

      private

      def of_type(*types) = @nodes.select { |node| types.include?(node.type) }

      def literal?(node) = Phrases::LITERALS.include?(node.type)

      # A list that has no brackets is a call's arguments, or the pieces of a String.
      def part?(node) = node.type == :EVSTR || (node.type == :LIST && !node.source.start_with?("["))

      def fixed?(node) = literal?(node) || %i[TRUE FALSE].include?(node.type)

      def increment?(node, field)
        receiver, name, arguments = node.children
        name == :+ && receiver.children == [field] && fixed?(arguments.children.first)
      end

      def nodes_of(method)
        all = [VM::SyntaxTree.body_of(method)].compact
        all.each { |node| all.concat(node.children.grep(Phrases::Node)) }
      end

      def readers
        @listing.own_calls.compact.uniq.select do |name|
          VM::Reflect.find_method(@target.owner, name)&.then { |method| Native.method_kind(method) == :reader }
        end
      end

      def cases(node)
        branches = Enumerator.produce(node.children.last) { _1.children.last }.take_while { _1&.type == :WHEN }
        values = branches.flat_map { |branch| listed(branch) }
        @phrases.of(node.children.first(1)).product(values).map { |pair| pair.join(" == ") }
      end

      # A Regexp or a Range is not compared by `==`.
      def listed(branch)
        @phrases.of(branch.children.first.children.grep(Phrases::Node).select { literal?(_1) }).grep_v(%r{\A/|\.\.})
      end
    end
  end
end
