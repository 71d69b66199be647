# frozen_string_literal: true

require "ripper"

module RTR
  module Comments
    # The comments of a Ruby text, and the classes, methods and blocks that they lie in. Nothing is run.
    class Outline
      # `text` follows the `#`, and is UTF-8. One that is `alone` has no code before it on its line.
      Comment = Struct.new(:line, :text, :alone)
      # `kind` is :top, :class, :singleton, :def or :block. A class's `name` is the label of its frame.
      # `starts` has the line of each statement, and `receiver` is the constant in `def Constant.name`.
      Body = Struct.new(:kind, :name, :lines, :starts, :inner, :receiver) do
        # A Struct's would take in all that is inside it.
        def hash = lines.hash

        def at(line) = inner.find { |body| body.lines.begin < line && line < body.lines.end }&.at(line) || self

        # Whether a body inside this one runs no more often than this one does.
        def once?(body) = equal?(body) || inner.any? { %i[class singleton].include?(_1.kind) && _1.once?(body) }

        def all = [self, *inner.flat_map(&:all)]
      end

      # Ruby's own lexer knows a comment from a line of a heredoc.
      class Lexer < Ripper
        def comments = @comments ||= []

        def on_comment(token) = comments << [lineno, column, token]
      end
      private_constant :Lexer

      # A line that belongs to the method below it.
      PREAMBLE = /\A\s*(?:#|(?:type|pre|post|sig)[ (]+[^\s=])/
      Node = RubyVM::AbstractSyntaxTree::Node
      private_constant :Node

      def initialize(text)
        @text = text.dup.force_encoding(Encoding::UTF_8)
      end

      def comments
        @comments ||= begin
          lines = @text.b.lines
          Lexer.new(@text).tap(&:parse).comments.map do |line, column, token|
            Comment.new(line, utf8(token).chomp[1..], lines[line - 1][0, column].strip.empty?)
          end
        end
      rescue ArgumentError
        []
      end

      # It is empty if the text does not parse.
      def top
        @top ||= Body.new(:top, nil, 0..(@text.b.count("\n") + 2), [], []).tap do |body|
          @parses = parse&.tap { |scope| fill(body, scope) } ? true : false
        end
      end

      def parses? = top && @parses

      def classes = top.all.select { |body| body.kind == :class }

      def definitions = @definitions ||= top.all.select { |body| body.kind == :def }

      private

      def utf8(token) = token.encode(Encoding::UTF_8, invalid: :replace, undef: :replace).scrub

      # Ruby has given its warnings already.
      def parse
        verbose = $VERBOSE
        $VERBOSE = nil
        RubyVM::AbstractSyntaxTree.parse(@text)
      rescue SyntaxError, ArgumentError
        nil
      ensure
        $VERBOSE = verbose
      end

      def fill(body, scope)
        code = scope.children.last
        statements = (code&.type == :BLOCK ? code.children : [code]).compact
        body.starts = statements.reject { _1.type == :BEGIN && _1.children.none? }.map(&:first_lineno)
        walk(body, statements)
      end

      # A chain of operators is as deep as it is long, so this does not recurse.
      def walk(body, nodes)
        while (node = nodes.shift)
          children = node.children.grep(Node)
          inner = body_of(node)
          body.inner << inner.tap { fill(inner, children.pop) } if inner
          nodes.unshift(*children)
        end
      end

      def body_of(node)
        kind, name, receiver = describe(node, *node.children)
        Body.new(kind, name, node.first_lineno..node.last_lineno, [], [], receiver) if kind
      end

      def describe(node, first = nil, second = nil, *)
        case node.type
        when :CLASS, :MODULE then [:class, "<#{node.type.downcase}:#{first.children.last}>"]
        when :SCLASS then [:singleton]
        when :DEFN then [:def, first]
        when :DEFS then [:def, second, constant(first)]
        when :ITER, :LAMBDA then [:block]
        end
      end

      def constant(node)
        case node&.type
        when :CONST then node.children.last.to_s
        when :COLON3 then "::#{node.children.last}"
        when :COLON2 then constant(node.children.first)&.then { |outer| "#{outer}::#{node.children.last}" }
        end
      end
    end
  end
end
