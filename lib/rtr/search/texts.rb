# frozen_string_literal: true

require_relative "pattern"

module RTR
  class Search
    module Scalars
      # Valid UTF-8: what the code's own Strings and Regexps suggest, and what text-handling code tends to forget.
      module Strings
        WORDS = [
          ["a", "", "b"], ["", "a", "ab", "A", " ", "0", "1", "a b"],
          ["abc", "Ab", "aB", "AB", "10", "-1", "1.5", "08", "a\n", "\n", "a\nb", "é", "a_b", "a-b", "a.b", "a,b",
           "a/b", " a", "a ", "a  b", "a=b", "a:b", "1a", "a1", "Hello World"],
          ["ß", "İ", "ǆ", "日本", "e\u0301", "😀", "٣", "\u00A0", "\r\n", "\t", "\0", "\\0", "\\1", "\\\\", "%s", "100%",
           "1e3", "0x1f", "1_000", "+1", "1,000", ".5", "1.", "2024-02-30", "2024-02-29", "12:30", "a@b.c",
           "http://a/b?c=d", "../a", "~a", "<a>", "it's", "1.2.3", "a" * 40]
        ].freeze
        CHARACTERS = "aabbeAZ019   \n..,,--__/:=\\\"'%&*+?()[]{}<>|^$\#@!;é".chars.freeze
        LONGEST = 120
        EDGES = WORDS.flatten.uniq.freeze
        private_constant :WORDS, :CHARACTERS, :LONGEST

        class << self
          def draw(dice)
            return piece(dice) if dice.size == Dice::SIMPLEST

            case dice.below(10)
            when 0, 1, 2, 3 then piece(dice)
            when 4, 5 then Array.new(dice.length) { character(dice) }.join
            when 6, 7 then several(dice) { piece(dice) }.join(dice.chance?(0.5) ? "" : separator(dice))
            else several(dice) { word(dice) }.join(separator(dice))
            end[0, LONGEST]
          end

          def near(text, dice)
            from = dice.within(0..text.size)
            case dice.below(8)
            when 0 then dice.pick([text.upcase, text.capitalize, text.reverse, text * 2, "#{text}\n#{text}"])
            when 1 then dice.pick([text[0, from], text[from..]])
            when 2, 3 then "#{text}#{separator(dice)}#{dice.pick([nil, piece(dice), word(dice), word(dice)])}"
            else splice(text, from, dice.below(2), dice.pick(["", character(dice), character(dice), piece(dice)]))
            end[0, LONGEST]
          end

          def simpler(text)
            plainer = (0...text.size).filter_map do |index|
              plain = text[index].match?(/\d/) ? "1" : "a"
              splice(text, index, 1, plain) unless [plain, "a", "b", "0"].include?(text[index])
            end
            Shrinker.sublists(text.chars).map(&:join) + plainer
          end

          def ruby(text) = Replay::Literal.string(text)

          private

          def several(dice, &) = Array.new(dice.within(2..[dice.size + 1, 4].min), &)

          def piece(dice)
            case dice.below(10)
            when 0, 1, 2 then own(dice)
            when 3, 4, 5 then dice.word(Regexp)&.then { |regexp| Pattern.of(regexp).sample(dice) }
            when 6 then dice.chance?(0.5) ? Integers.draw(dice).to_s : dice.word(Symbol)&.to_s&.encode(Encoding::UTF_8)
            end || dice.pick(WORDS[dice.within(0..[dice.size, Dice::LARGE].min)])
          end

          def own(dice, like = //)
            Array.new(3) { dice.word(String) }.find { |text| text&.match?(like) }&.encode(Encoding::UTF_8)
          end

          def word(dice)
            (own(dice, /\w/) if dice.chance?(0.6)) ||
              (dice.chance?(0.5) ? Integers.draw(dice).abs.to_s : dice.pick(%w[a b ab A abc]))
          end

          def character(dice)
            known = own(dice, /./m) if dice.chance?(0.4)
            dice.pick(known ? known.chars : CHARACTERS)
          end

          def separator(dice)
            known = own(dice, /\A\W{1,2}\z/) if dice.chance?(0.6)
            known || dice.pick([" ", " ", " ", "\n", character(dice)])
          end

          def splice(text, from, count, insert) = "#{text[0, from]}#{insert}#{text[(from + count)..]}"
        end
      end

      # Mostly the code's own.
      module Symbols
        class << self
          def draw(dice)
            return Strings.draw(dice).to_sym if dice.size > Dice::SMALL && dice.chance?(0.15)

            (dice.word(Symbol) if dice.chance?(0.7)) || dice.pick(%i[a b c])
          end

          def near(_name, dice) = draw(dice)

          def simpler(name) = %i[a b].take_while { _1 != name }

          def ruby(name) = name.inspect
        end
      end

      # A few that match everything, nothing in particular, or the empty String.
      module Regexps
        class << self
          def draw(dice) = dice.pick([/a/, /a/, //, /\d+/, /(a)|b/, /\s*/, /./])

          def near(_regexp, dice) = draw(dice)

          def simpler(regexp) = regexp.source == "a" ? [] : [/a/]

          def ruby(regexp) = regexp.inspect
        end
      end
    end
  end
end
