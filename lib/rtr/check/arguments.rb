# frozen_string_literal: true

module RTR
  module Check
    # What one call was given.
    class Arguments
      # A guard's default for each optional parameter, so that the method's own default runs, and only once.
      OMITTED = Object.new.freeze
      NO_KEYWORDS = {}.freeze

      def self.without_omitted(positional, keywords, block)
        positional.delete_if { |value| OMITTED.equal?(value) }
        new(positional, keywords&.delete_if { |_, value| OMITTED.equal?(value) } || NO_KEYWORDS, block)
      end

      # As `ruby2_keywords` leaves them.
      def self.gathered(values, block)
        marked = Hash === values.last && Hash.ruby2_keywords_hash?(values.last)
        marked ? new(values[...-1], {}.update(values.last), block) : new(values, NO_KEYWORDS, block)
      end

      attr_reader :positional, :keywords, :block

      def initialize(positional, keywords, block)
        @positional = positional
        @keywords = keywords
        @block = block
      end

      NONE = new([].freeze, NO_KEYWORDS, nil).freeze

      def send_to(receiver, name)
        return receiver.__send__(name, *positional, &block) if keywords.empty? && !(Hash === positional.last)

        receiver.__send__(name, *positional, **keywords, &block)
      end

      def bind_to(receiver, method) = method.bind_call(receiver, *positional, **keywords, &block)

      def values = positional + keywords.values

      def procs? = positional.any?(Proc) || (!keywords.empty? && keywords.values.any?(Proc))

      # As a method without keywords sees them.
      def folded = Arguments.new([*positional, keywords], NO_KEYWORDS, block)

      # As they were before a method that takes only `*args` gathered them.
      def unfolded = Arguments.new(positional[...-1], positional.last, block)

      def to_s
        named = keywords.map do |key, value|
          "#{Symbol === key ? "#{key}:" : "#{Show.value(key)} =>"} #{Show.value(value)}"
        end
        "(#{(positional.map { |value| Show.value(value) } + named).join(", ")})"
      end
    end
  end
end
