# frozen_string_literal: true

module RTR
  module Recorder
    # Finds the `def`s of a file, by name and not by line, since the file may have changed since it was recorded.
    class Definitions
      # `path` is the names of the classes around it, and `line` where its statement starts.
      Definition = Struct.new(:path, :singleton, :name, :line, :column, :annotated, :parameters,
                              :module_function, keyword_init: true)
      Scope = Struct.new(:path, :singleton_body, :module_function, keyword_init: true)
      Node = RubyVM::AbstractSyntaxTree::Node
      CALLS = %i[FCALL CALL].freeze
      ANNOTATIONS = %i[type pre post].freeze
      private_constant :Scope, :Node, :CALLS, :ANNOTATIONS

      # Raises SyntaxError.
      def self.in(source) = new(source).found

      attr_reader :found

      def initialize(source)
        @found = []
        @annotated_names = {}
        body(quietly { RubyVM::AbstractSyntaxTree.parse(source) }, Scope.new(path: []))
        @found.each { _1.annotated ||= @annotated_names.key?([_1.path, "#{"self." if _1.singleton}#{_1.name}"]) }
      end

      private

      def quietly
        verbose = $VERBOSE
        $VERBOSE = nil
        yield
      ensure
        $VERBOSE = verbose
      end

      def body(node, scope) = statements(node.children.last, scope)

      def statements(node, scope)
        list = node&.type == :BLOCK ? node.children.compact : [*node]
        list.each_with_index do |statement, index|
          statement(statement, scope, list.take(index).reverse_each.take_while { annotation?(_1) })
        end
      end

      def statement(node, scope, annotations)
        case node.type
        when :CLASS, :MODULE then body(node.children.last, nested(scope, node.children.first))
        when :SCLASS then singleton_body(node, scope)
        when :IF, :UNLESS then node.children.drop(1).each { statements(_1, scope) }
        when :BLOCK then statements(node, scope)
        when :VCALL then scope.module_function = node.children == [:module_function]
        else
          note_call(node, scope) if CALLS.include?(node.type)
          add(node, definition_in(node), scope, annotations)
        end
      end

      def nested(scope, constant) = Scope.new(path: scope.path + names(constant))

      def names(node) = node.children.compact.flat_map { |part| Node === part ? names(part) : part.to_s }

      def singleton_body(node, scope)
        return unless node.children.first.type == :SELF && !scope.singleton_body

        body(node.children.last, Scope.new(path: scope.path, singleton_body: true))
      end

      def note_call(node, scope)
        name = target(node) if message(node) == :type
        @annotated_names[[scope.path, "#{"self." if scope.singleton_body}#{name}"]] = true if name
      end

      # A `def`, perhaps as the argument of `private` or the like.
      def definition_in(node)
        return node if node.type == :DEFN || (node.type == :DEFS && node.children.first.type == :SELF)

        definition_in(arguments(node).first) if node.type == :FCALL && arguments(node).size == 1
      end

      def add(statement, node, scope, annotations)
        return unless node

        @found << Definition.new(
          path: scope.path, singleton: node.type == :DEFS || scope.singleton_body == true, name: node.children[-2].to_s,
          line: [statement, *annotations].map(&:first_lineno).min, column: statement.first_column,
          parameters: parameters(node.children.last),
          module_function: scope.module_function || statement.children.first == :module_function,
          annotated: annotations.any? { message(_1) == :type && !target(_1) }
        )
      end

      # The names of all but the block and the anonymous ones.
      def parameters(scope)
        locals, list = scope.children
        leading, _, optional, first_trailing, trailing, _, rest, keywords, keyword_rest = list.children
        names = locals.first(leading) + assigned(optional) + assigned(keywords) + [rest]
        names += locals.drop(locals.index(first_trailing)).first(trailing) if first_trailing
        names << keyword_rest.children.first if keyword_rest
        names.grep(Symbol).map(&:to_s).grep(/\A[[:word:]]/)
      end

      def assigned(link) = link ? [link.children.first.children.first, *assigned(link.children.last)] : []

      def annotation?(node)
        node = node.children.first if node.type == :ITER
        CALLS.include?(node.type) && ANNOTATIONS.include?(message(node))
      end

      def message(call) = call.children[-2]

      def arguments(call) = call.children.last&.then { _1.children.compact if _1.type == :LIST } || []

      # The name in `type :name, SIGNATURE` or `RTR.type self, :name, SIGNATURE`.
      def target(call)
        name = arguments(call).reject { _1.type == :HASH }[-2]
        name.children.first.to_s if name && %i[LIT SYM STR].include?(name.type)
      end
    end
  end
end
