# frozen_string_literal: true

module RTR
  class Search
    # Makes Strings that a Regexp is likely to match. What it does not understand, such as a look-ahead, adds nothing.
    class Pattern
      CLASS = /\[\^?\]?(?:\\.|\[:\^?\w+:\]|\[[^\]]*\]|[^\]])*\]/m
      ESCAPE = /\\(?:[pP]\{[^}]*\}|u\{\h+\}|u\h{4}|x\h{1,2}|[kg]<[^>]*>|0[0-7]{0,2}|.)/m
      OPENING = /\((?:\?(?:<[=!]|[=!>~]|<\w+>|[imxadu-]*:?))?/
      TOKEN = /#{CLASS}|#{ESCAPE}|#{OPENING}|(?:[*+?]|\{\d*,?\d*\})[?+]?|./m
      EMPTY = /\A(?:[$^]|\\(?:[AbBGKzZ1-9]|[kg]<.*))\z/
      ALPHABET = [*"a".."z", *"0".."9", *"A".."Z", " ", *"!".."/", *":".."@", *"[".."`", *"{".."~", "\n", "\t", "\r",
                  "\e", "é", "É", "日"].freeze
      private_constant :CLASS, :ESCAPE, :OPENING, :TOKEN, :EMPTY, :ALPHABET

      @known = {}

      def self.of(regexp) = @known[regexp] ||= new(regexp)

      def initialize(regexp)
        @tokens = regexp.source.encode(Encoding::UTF_8).scan(TOKEN)
        @spaced = regexp.options.anybits?(Regexp::EXTENDED)
        @any_case = regexp.casefold?
        @tree = alternatives
      rescue EncodingError, ArgumentError
        @tree = [[]]
      end

      def sample(dice) = write(@tree, dice).then { |text| @any_case && dice.chance?(0.3) ? text.swapcase : text }

      private

      # A list of sequences. Each item of one is a count, and either more alternatives or a String of characters.
      def alternatives
        choices = [[]]
        while (token = @tokens.shift) && token != ")"
          next choices << [] if token == "|"

          counts = choices.last.empty? ? nil : counts(token)
          counts ? choices.last.last[0] = counts : choices.last.concat(items(token))
        end
        choices
      end

      def counts(token)
        return { "*" => 0..3, "+" => 1..3, "?" => 0..1 }[token[0]] unless token.match?(/\A\{[\d,]/)

        least, comma, most = token.delete("{}?+").partition(",")
        least.to_i..(most.empty? ? least.to_i + (comma.size * 2) : most.to_i)
      end

      def items(token)
        return skip(token) if @spaced && token.match?(/\A[\s#]/)
        return alternatives.then { token.match?(/[=!~]\z/) ? [] : [[1..1, _1]] } if token.start_with?("(")

        [[1..1, token.match?(EMPTY) ? "" : characters(token)]]
      end

      def skip(token)
        @tokens = @tokens.drop_while { _1 != "\n" } if token == "#"
        []
      end

      # Ruby's own engine says what a class or an escape stands for.
      def characters(token)
        return token if token.size == 1 && token != "."

        (ALPHABET | token.chars).grep(Regexp.new("\\A#{token}\\z")).join
      rescue RegexpError, EncodingError
        ""
      end

      def write(choices, dice)
        dice.pick(choices).map do |counts, item|
          count = dice.chance?(0.5) ? dice.pick(counts.minmax) : dice.within(counts)
          Array.new([count.to_i, 40].min) { String === item ? dice.prefer(item.chars) : write(item, dice) }.join
        end.join
      end
    end
  end
end
