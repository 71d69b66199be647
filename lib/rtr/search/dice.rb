# frozen_string_literal: true

module RTR
  class Search
    # The seeded choices from which one search makes its inputs.
    class Dice
      # How far a drawn value may go: the simplest, small, tens, thousands, and a machine word.
      SIMPLEST, SMALL, MEDIUM, LARGE, HUGE = (0..4).to_a
      LONGEST = [1, 3, 6, 24, 6].freeze
      private_constant :LONGEST

      attr_reader :dictionary
      attr_accessor :size
      # Whether the method is known to do much work on a large number.
      attr_accessor :wary

      # `seed` is any text.
      def initialize(seed, dictionary, wary: false)
        @random = Random.new(seed.unpack1("H*").to_i(16))
        @dictionary = dictionary
        @size = SIMPLEST
        @wary = wary
        @literal = @frugal = false
        @recent = {}.compare_by_identity
      end

      def sized(size)
        outer = @size
        @size = size
        yield
      ensure
        @size = outer
      end

      def below(count) = @random.rand(count)

      def within(range) = @random.rand(range)

      def chance?(share) = @random.rand < share

      def pick(items) = (items[below(items.size)] unless items.empty?)

      # The earlier an item, the more often.
      def prefer(items) = (items[[below(items.size), below(items.size)].min] unless items.empty?)

      def shuffle(items) = items.shuffle(random: @random)

      # Of a collection. Lengths that the input or the code already has are likely to matter.
      def length
        known = recall(Integer) || word(Integer) if size > SIMPLEST && chance?(0.2)
        count = known&.between?(0, 40) ? [known + within(-1..1), 0].max : within(0..LONGEST[size])
        note(Integer, count)
      end

      def word(klass) = pick(dictionary[klass])

      # Bugs gather where two parts of an input are equal, or nearly.
      def recall(klass) = @recent[klass]&.then { |values| pick(values) }

      def note(klass, value) = value.tap { (@recent[klass] ||= []) << value }

      # Some bugs need every number at once to be one that the code names, so some inputs are made only of those.
      def literal? = @literal

      # Some inputs leave out all that they can, since each guessed argument may be blamed in the method's place.
      def frugal? = @frugal || size == SIMPLEST

      def next_input
        @recent.clear
        @literal = chance?(0.25)
        @frugal = chance?(0.4)
      end
    end
  end
end
