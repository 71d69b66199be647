# frozen_string_literal: true

module RTR
  module Suggest
    # What a method's own text offers to its contract: the short expressions that could stand in a refinement.
    class Code
      Node = RubyVM::AbstractSyntaxTree::Node
      # Those of Ruby's methods that only ask.
      QUERIES = %i[+ - * / % ** < <= > >= == != ! -@ & | ^ >> [] abs size length count empty? nil? zero? positive?
                   negative? even? odd? first last min max sum include? key? start_with? end_with? is_a? between? clamp
                   to_i to_f to_s to_sym floor ceil round any? keys values upcase downcase strip reverse].freeze
      LEAVES = %i[IVAR CONST COLON2 COLON3 LIT STR INTEGER FLOAT SYM NIL TRUE FALSE ZLIST].freeze
      COMPOUNDS = %i[LIST AND OR BEGIN HASH].freeze
      LITERALS = %i[LIT STR INTEGER FLOAT SYM].freeze
      LONGEST = 80
      private_constant :Node, :QUERIES, :LEAVES, :COMPOUNDS, :LITERALS, :LONGEST

      def initialize(draft)
        @draft = draft
        @listing = VM::Listing.new(RubyVM::InstructionSequence.of(draft.method))
        @nodes = nodes_of(draft.method)
        @variables = draft.binders.map(&:to_sym) - @nodes.select { _1.type.end_with?("ASGN") }.map { _1.children.first }
      end

      # Those that it reads or writes, itself or by a reader.
      def fields = (@listing.fields | assigned_fields | readers.map { :"@#{_1}" }).map(&:name)

      def assigned_fields = @listing.assigned_fields

      def expressions = texts(@nodes.reject { |node| LITERALS.include?(node.type) || (node.type == :LIST && !node.source.start_with?("[")) })

      # The whole of it, if it is one such expression.
      def body = texts(@nodes.first(1)).first

      def literals = texts(@nodes.select { |node| LITERALS.include?(node.type) })

      # What its branches depend on.
      def conditions = texts(@nodes.select { %i[IF UNLESS].include?(_1.type) }.map { _1.children.first }) | cases

      # Whether it only sets the field to a literal, or adds one to it.
      def counts?(field)
        values = @nodes.select { |node| node.type == :IASGN && node.children.first == field }.map { _1.children.last }
        values.any? && values.all? { |node| node && (fixed?(node) || increment?(node, field)) }
      end

      # Whether it calls nothing that a test could stub.
      def closed? = (@listing.calls - QUERIES - %i[raise]).all? { |name| name && core?(name) }

      private

      def fixed?(node) = [*LITERALS, :TRUE, :FALSE].include?(node.type)

      def increment?(node, field)
        receiver, name, arguments = node.children
        name == :+ && receiver.children == [field] && fixed?(arguments.children.first)
      end

      def core?(name) = [Array, Hash, String, Integer, Float].any? { _1.method_defined?(name) } && !@listing.own_calls.include?(name)

      def nodes_of(method)
        all = [RubyVM::AbstractSyntaxTree.of(method, keep_script_lines: true)&.children&.last].compact
        all.each { |node| all.concat(node.children.grep(Node)) }
      rescue StandardError, SyntaxError
        []
      end

      def readers
        @readers ||= @listing.own_calls.compact.uniq.select do |name|
          VM::Reflect.find_method(@draft.target.owner, name)&.then { |method| Native.method_kind(method) == :reader }
        end
      end

      def cases
        @nodes.select { |node| node.type == :CASE }.flat_map do |node|
          tested = texts(node.children.first(1)).first or next []
          whens = Enumerator.produce(node.children.last) { _1.children.last }.take_while { _1&.type == :WHEN }
          values = whens.flat_map { _1.children.first.children.compact }.select { LITERALS.include?(_1.type) }
          texts(values).grep_v(%r{\A/|\.\.}).map { |value| "#{tested} == #{value}" }
        end
      end

      def texts(nodes)
        nodes.select { |node| query?(node) }.map(&:source).map { |text| text.gsub(/\s*\n\s*/, " ") }.grep(/\A[ -~]{1,#{LONGEST}}\z/o)
             .grep_v(/\A\w+: |\A:\w+ =>| # /).grep_v(/\#[{@$]|\\|\b(and|or|not)\b/)
             .map { |text| text.gsub(/'([^'"]*)'/, '"\1"') }.grep_v(/'/).uniq
      end

      def query?(node)
        first, *rest = node.children
        case node.type
        when *LEAVES then true
        when :LVAR, :DVAR then @variables.include?(first)
        when :VCALL, :FCALL then asks?(first) && parts?(node)
        when :CALL, :OPCALL then (QUERIES.include?(rest.first) || rest.first.end_with?("?")) && parts?(node)
        when :IF then node.children.all? && node.source.include?(" ? ") && parts?(node)
        else COMPOUNDS.include?(node.type) && parts?(node)
        end
      end

      def parts?(node) = node.children.grep(Node).all? { |part| query?(part) }

      # One of the object's own, which writes no field itself. The proof shows that what it calls does not either.
      def asks?(name)
        method = VM::Reflect.find_method(@draft.target.owner, name)&.then { Guard.unwrap(_1) }
        code = VM::Bytecode.of(method) if method && name != @draft.target.name && Uses.program?(method)
        readers.include?(name) || (code&.assigned_fields&.empty? && code.called.none? { _1&.match?(/(\w[!=]|<<)\z/) })
      end
    end
  end
end
