# frozen_string_literal: true

module RTR
  module Bugs
    # Varies a text as the words, numbers and signs that it is made of, since most are read by some parser.
    class Texts
      TOKEN = /[[:alpha:]_]+|\d+|\s+|./m
      # A number, or a short quotation.
      VALUE = /\d+|'[^'\n]{0,40}'|"[^"\n]{0,40}"/
      NUMBERS = %w[0 00 1 13 32 60 61 99 100 256 1000 99999 -1 0.5].freeze
      MOST_TOKENS = 400
      private_constant :TOKEN, :VALUE, :NUMBERS, :MOST_TOKENS

      def initialize(dice)
        @dice = dice
        @tokens = []
      end

      def learn(text) = (@tokens |= text.scan(TOKEN).first(40) if @tokens.size < MOST_TOKENS)

      # Each beginning and each end, and the whole without each token.
      def cuts(text)
        tokens = text.scan(TOKEN)
        places = tokens.each_index.first(24).map { |at| [tokens.take(at), tokens.drop(at)] }
        places.flat_map { |before, after| [before, after, before + after.drop(1)] }.map(&:join).uniq
      end

      # Each value that is written in it, in turn, as each of those numbers.
      def extremes(text, numbers)
        places = text.enum_for(:scan, VALUE).map { Regexp.last_match.offset(0) }.last(6)
        places.product(numbers).map { |(from, to), value| "#{text[0, from]}#{value}#{text[to..]}" }
      end

      # What the code looks for, each by itself.
      def words
        dictionary = @dice.dictionary
        samples = dictionary[Regexp].flat_map { |regexp| Array.new(2) { Search::Pattern.of(regexp).sample(@dice) } }
        (dictionary[String] + samples).uniq.select { |word| word.size < 20 }
      end

      def near(text)
        tokens = text.scan(TOKEN)
        at = @dice.below([tokens.size, 1].max)
        case @dice.below(8)
        when 0 then tokens.slice!(at, @dice.within(1..4))
        when 1 then tokens = @dice.pick([tokens.take(at), tokens.drop(at)])
        when 2 then tokens.insert(at, *tokens[at, @dice.within(1..4)])
        when 3, 4 then tokens.insert(@dice.within(0..tokens.size), token, @dice.pick(["", " "]))
        else tokens[at] = instead_of(tokens[at])
        end
        tokens.join
      end

      private

      def instead_of(old) = old&.match?(/\d/) && @dice.chance?(0.6) ? @dice.pick(NUMBERS) : token

      def token = (@dice.pick(@tokens) if @dice.chance?(0.6)) || Search::Scalars::Strings.draw(@dice)
    end
  end
end
