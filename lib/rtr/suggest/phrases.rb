# frozen_string_literal: true

module RTR
  module Suggest
    # Picks out the expressions of one method that could stand in its refinements: short ones, that only ask.
    class Phrases
      Node = RubyVM::AbstractSyntaxTree::Node
      QUERIES = %i[+ - * / % ** < <= > >= == != ! -@ & | ^ >> [] abs size length count first last min max sum clamp
                   to_i to_f to_s to_sym floor ceil round keys values upcase downcase strip reverse].freeze
      LITERALS = %i[LIT STR INTEGER FLOAT SYM].freeze
      LEAVES = [*LITERALS, :IVAR, :CONST, :COLON2, :COLON3, :NIL, :TRUE, :FALSE, :ZLIST].freeze
      COMPOUNDS = %i[LIST AND OR BEGIN HASH DSTR EVSTR].freeze
      WRITING = /(\w[!=]|<<)\z/
      # A piece of a list of arguments, the `+=` that a sum is part of, a comment, or what would mean something else
      # inside a signature's quotes.
      UNFIT = /\A\w+: |\A:\w+ =>|(?<![=!<>])=(?![=~>])|>>=| # |\\|'|\b(and|or|not)\b/
      SHORT = /\A[ -~]{1,80}\z/
      private_constant :QUERIES, :LEAVES, :COMPOUNDS, :WRITING, :UNFIT, :SHORT

      def self.query?(name) = QUERIES.include?(name) || name.end_with?("?")

      # `variables` are the parameters that keep their values.
      def initialize(target, variables)
        @target = target
        @variables = variables
      end

      # The text of each that will do.
      def of(nodes)
        texts = nodes.select { |node| asks?(node) }.map { |node| node.source.gsub(/\s*\n\s*/, " ") }
        texts.map { |text| text.gsub(/'([^'"]*)'/, '"\1"') }.grep(SHORT).grep_v(UNFIT).uniq
      end

      private

      def asks?(node)
        return @variables.include?(node.children.first) if %i[LVAR DVAR].include?(node.type)

        LEAVES.include?(node.type) || (asks_itself?(node) && node.children.grep(Node).all? { |part| asks?(part) })
      end

      def asks_itself?(node)
        case node.type
        when :VCALL, :FCALL then own_query?(node.children.first)
        when :CALL, :OPCALL then Phrases.query?(node.children[1])
        when :IF then node.children.all? && node.source.include?(" ? ")
        else COMPOUNDS.include?(node.type)
        end
      end

      def own_query?(name)
        method = VM::Reflect.find_method(@target.owner, name)&.then { |found| Guard.unwrap(found) }
        return false unless method && name != @target.name && Uses.program?(method)

        code = VM::Bytecode.of(method)
        code ? code.assigned_fields.empty? && code.called.none?(WRITING) : Native.method_kind(method) == :reader
      end
    end
  end
end
