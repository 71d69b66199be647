# frozen_string_literal: true

require "set"

module RTR
  module LSP
    # What can be written at a place inside a contract.
    class Completion
      Kind = LanguageServer::Protocol::Constant::CompletionItemKind
      CORE = [Integer, Float, Rational, Numeric, String, Symbol, Array, Hash, Set, Range, Regexp, Time, Proc]
             .to_h { |klass| [klass.name, klass] }.freeze
      WORDS = %w[%any %bool %bot %integer %real %numeric nil self true false or].freeze
      OPTIONS = %w[verify modular pure modifies raises blocks floats bound int_bits timeout].map { "#{_1}: " }.freeze
      FORMS = ["invariant ", "def "].freeze
      OPENING = /\A\s*#(\s*)@rtr\s/
      IN_CODE = /\A\s*(?:RTR\.)?(?:type|var_type|(invariant))\b[^']*(?:'self\.[^']*'[^']*)?'([^']*)\z/
      BINDER = /([[:upper:]][[:word:]:]*|%\w+|\bnil|[\])])(?:<.*?>)?\s+(?!or\b)([[:lower:]_][[:word:]]*)/
      private_constant :Kind, :CORE, :WORDS, :OPTIONS, :FORMS, :OPENING, :IN_CODE, :BINDER

      # `classes` are the names of the project's own.
      def initialize(document, position, classes)
        @document = document
        @position = position
        @classes = classes
        @before = document.before(position)
        @word = @before[/[%@]?[[:word:]:]*\z/]
      end

      def items
        text = contract or return []
        range = Document.range(@position[:line] + 1, @position[:character] - @word.size, @position[:character])
        choices(text.delete_suffix(@word)).flat_map do |kind, labels|
          labels.uniq.map { |label| { label: label.strip, kind:, textEdit: { range:, newText: label } } }
        end
      end

      private

      # The text of the annotation up to here, or nil outside one.
      def contract
        IN_CODE.match(@before)&.then { |match| return "#{"invariant " if match[1]}#{match[2]}" }
        in_comment
      end

      def in_comment
        comments = [@before, *@document.lines.first(@position[:line]).reverse].take_while { _1.match?(/\A\s*#/) }
        index = comments.index { |line| OPENING.match?(line) } or return
        opening = OPENING.match(comments[index])
        rest = comments.first(index).reverse.map { |line| line.sub(/\A\s*#/, "") }
        [opening.post_match, *rest].join("\n") if rest.all? { |line| line[/\A\s*/].size > opening[1].size }
      end

      def choices(text)
        return { Kind::PROPERTY => OPTIONS, Kind::KEYWORD => FORMS, Kind::FIELD => fields } if text.empty?
        return options(text) if text.start_with?(*OPTIONS)

        refinement?(text) ? expressions(text) : { Kind::CLASS => CORE.keys + @classes, Kind::KEYWORD => WORDS }
      end

      def options(text)
        text.match?(/raises: \[[^\]]*\z/) ? { Kind::CLASS => errors + @classes } : { Kind::PROPERTY => OPTIONS }
      end

      def errors = %w[ArgumentError KeyError IndexError RuntimeError TypeError ZeroDivisionError StandardError]

      # A brace that opens a block's type or a record follows no name.
      def refinement?(text)
        open = []
        text.scan(/([[:word:]>\]]\s*)?\{|\}/) { |(name)| Regexp.last_match(0) == "}" ? open.pop : open << name }
        text.start_with?("invariant ") || open.compact.any? { |name| !name.start_with?(">") || !text.include?("-> {") }
      end

      def expressions(text)
        binders = text.scan(BINDER).to_h(&:reverse)
        receiver = text[/([[:word:]@]+)\.\z/, 1]
        return { Kind::METHOD => methods_of(CORE[binders[receiver]]) } if receiver

        { Kind::VARIABLE => binders.keys, Kind::FIELD => fields, Kind::CLASS => @classes,
          Kind::METHOD => @document.outline.definitions.map { _1.name.to_s },
          Kind::KEYWORD => ["self", *("old(" if text.include?("->"))] }
      end

      def methods_of(klass)
        ((klass || Object).instance_methods - Object.instance_methods).grep(/\A[a-z]\w*\??\z/).map(&:name).sort
      end

      def fields = @document.lines.flat_map { |line| line.scan(/(?<![@\w])@[[:lower:]_][[:word:]]*/) } - %w[@rtr @rbs]
    end
  end
end
