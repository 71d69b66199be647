# frozen_string_literal: true

module RTR
  class Search
    # A method's name and its arguments.
    class Message < Expression
      attr_reader :name, :positional, :keywords, :block

      # `needed` lists the positions, the keywords and the :& that may not be left out. It has :* if nothing says how
      # many arguments there should be.
      def initialize(name, positional, keywords = {}, block = nil, needed = [*0...positional.size])
        super()
        @name = name
        @positional = positional
        @keywords = keywords
        @block = block
        @needed = needed
      end

      def children = @children ||= [*positional, *keywords.values, *[block].compact]

      def with(children)
        named = keywords.keys.zip(children.drop(positional.size)).to_h
        given(children.first(positional.size), named, block && children.last)
      end

      def with_block(block) = given(positional, keywords, block)

      def simpler
        fewer = spare_keywords.map { |keyword| given(positional, keywords.except(keyword), block) }
        fewer << given(positional[...-1], keywords, block) if spare?(@positional.last, @positional.size - 1)
        spare?(block, :&) ? fewer << given(positional, keywords, nil) : fewer
      end

      def variadic? = @needed.include?(:*)

      def value = Check::Arguments.new(positional.map(&:value), keywords.transform_values(&:value), block&.value)

      def send_to(receiver) = value.send_to(receiver, name)

      # `texts` are the positional arguments as Ruby.
      def call(texts = positional.map(&:ruby))
        Replay::Call.new(name, texts, keywords.transform_values(&:ruby), block&.ruby)
      end

      private

      def given(*arguments) = Message.new(name, *arguments, @needed)

      def spare_keywords = @keywords.keys - @needed

      def spare?(part, key) = part && !@needed.include?(key)
    end
  end
end
