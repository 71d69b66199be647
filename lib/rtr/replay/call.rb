# frozen_string_literal: true

module RTR
  class Replay
    # A method call as a person would write it. Its arguments and its block are Ruby already.
    class Call
      OPERATORS = %i[+ - * / % ** & | ^ << >> < <= > >= <=> == === != =~].freeze
      private_constant :OPERATORS

      def initialize(name, positional, keywords = {}, block = nil)
        @name = name
        @positional = positional
        @keywords = keywords
        @block = block
      end

      def arguments = @positional + @keywords.map { |name, value| Literal.pair(name.inspect, value) }

      # `holder` is where the receiver's methods are looked up, unless the method is known to be public.
      def on(receiver, holder = nil)
        open = (!holder || VM::Reflect.visibility(holder, @name) == :public) && @name.match?(Guard::Holder::DEFINABLE)
        return with_block("#{receiver}.#{Literal.sender(holder || Object)}", [@name.inspect, *arguments]) unless open

        sugared(receiver) || with_block("#{receiver}.#{@name}", arguments)
      end

      private

      def sugared(receiver)
        return if @block || !@keywords.empty?
        return "#{receiver}[#{@positional.join(", ")}]" if @name == :[]
        return unless @positional.size == 1

        operand = @positional.first.then { |text| text.match?(/\A[^(\[{"]*\.\./) ? "(#{text})" : text }
        return "#{receiver} #{@name} #{operand}" if OPERATORS.include?(@name)

        "#{receiver}.#{@name.name.chop} = #{operand}" if @name.match?(/\w=\z/)
      end

      def with_block(head, given)
        literal = @block.delete_prefix("proc") if @block&.start_with?("proc {")
        given += ["&#{@block}"] if @block && !literal
        "#{head}#{"(#{given.join(", ")})" unless given.empty?}#{literal}"
      end
    end
  end
end
