# frozen_string_literal: true

module RTR
  class Search
    # The values that the code and its contract mention, by class.
    class Dictionary
      KEPT = [Integer, Float, Rational, String, Symbol, Regexp].freeze
      MOST_OF_A_CLASS = 200
      LONGEST_TEXT = 60
      DEEPEST = 3
      NONE = [].freeze
      private_constant :KEPT, :MOST_OF_A_CLASS, :LONGEST_TEXT, :DEEPEST, :NONE

      # What is added here is added to the `whole` too.
      def initialize(whole = nil)
        @whole = whole
        @words = {}.compare_by_identity
      end

      def [](klass) = @words.fetch(klass, NONE)

      # If there is a block, it says which Strings and Symbols may be taken.
      def add(value, depth = DEEPEST, &allowed)
        klass = VM::Reflect.class_of(value)
        return if allowed && (String === value || Symbol === value) && !yield(value.to_s)
        return keep(klass, value) if KEPT.include?(klass) || Scalars.for(klass)

        members(value).first(MOST_OF_A_CLASS).each { |member| add(member, depth - 1, &allowed) } if depth.positive?
      end

      protected

      def keep(klass, value)
        return if String === value && !plain_text?(value)

        @whole&.keep(klass, value)
        words = (@words[klass] ||= [])
        words << value if words.size < MOST_OF_A_CLASS && !words.include?(value)
      end

      private

      def plain_text?(text)
        text.size <= LONGEST_TEXT && (text.ascii_only? || (text.encoding == Encoding::UTF_8 && text.valid_encoding?))
      end

      def members(value)
        case value
        when Array then Array.new(value)
        when Hash then World::Values.core(Hash, value, :flatten)
        when Range then [value.begin, value.end]
        else World::Classes.set?(VM::Reflect.class_of(value)) ? value.to_a : NONE
        end
      end
    end
  end
end
