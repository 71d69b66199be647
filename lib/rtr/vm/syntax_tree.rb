# frozen_string_literal: true

module RTR
  module VM
    # RubyVM::AbstractSyntaxTree's nodes for loaded code. Its own `of` refuses what Prism compiled, as from Ruby 3.4.
    module SyntaxTree
      Node = RubyVM::AbstractSyntaxTree::Node
      private_constant :Node

      class << self
        # The body of a method, or nil.
        def body_of(method)
          bytecode = Bytecode.of(method) or return
          source = Sources.fetch(Sources.locate(bytecode))
          first, column, last, end_column = bytecode.location
          above = source[:first_line] - 1
          scope_at(parse(source[:text]), [first - above, column, last - above, end_column])&.children&.last
        rescue Sources::Unreadable, SyntaxError
          nil
        end

        # For `arguments_at`, since a sandbox may be unable to load anything.
        def prepare = (require "prism" if RUBY_DESCRIPTION.include?("+PRISM"))

        # The arguments of the call that a frame of a backtrace is at.
        def arguments_at(frame)
          list = call_at(frame)&.children&.last
          Node === list && list.type == :LIST ? list.children.compact : []
        rescue StandardError, SyntaxError
          []
        end

        private

        # The innermost, since a file may be all one `def`.
        def scope_at(root, span)
          nodes = [root]
          nodes.each { |node| nodes.concat(node.children.grep(Node).select { _1.first_lineno <= span.first }) }
          nodes.reverse.find { |node| node.type == :SCOPE && span_of(node) == span }
        end

        def span_of(node) = [node.first_lineno, node.first_column, node.last_lineno, node.last_column]

        def call_at(frame)
          RubyVM::AbstractSyntaxTree.of(frame)
        rescue RuntimeError
          id = RubyVM::AbstractSyntaxTree.node_id_for_backtrace_location(frame)
          call = Prism.parse_file(frame.absolute_path).value.breadth_first_search { _1.node_id == id }
          operands = call.type.end_with?("variable_operator_write_node") ? call.value : call.arguments
          parse("call(#{operands.slice})").children.last
        end

        # Ruby has given its warnings already.
        def parse(text)
          verbose = $VERBOSE
          $VERBOSE = nil
          RubyVM::AbstractSyntaxTree.parse(text, keep_script_lines: true)
        ensure
          $VERBOSE = verbose
        end
      end
    end
  end
end
