# frozen_string_literal: true

require_relative "recipe"

module RTR
  class Replay
    # A counterexample as one line of plain Ruby, to paste into a console or a test.
    class Transcript
      OPERATORS = %i[+ - * / % ** & | ^ << >> < <= > >= <=> == === != =~].freeze
      private_constant :OPERATORS

      def initialize(plan, subject)
        @plan = plan
        @subject = subject
        @recipe = Recipe.new(plan)
      end

      def to_s
        call = @subject.property_name ? "[#{arguments.join(", ")}]" : "#{call_text}#{afterwards}"
        [*@recipe.statements, call].join("; ")
      end

      def block = @recipe.expression(@plan.block).then { |text| [*@recipe.statements, text].join("; ") }

      private

      def call_text
        name = @subject.name
        return send_text(new_receiver, :new, VM::Reflect.singleton(receiver_class)) if name == :initialize

        send_text(@recipe.receiver(@plan.receiver), name, holder)
      end

      def afterwards = @plan.afterwards&.then { |data| ".call(#{data.map { @recipe.expression(_1) }.join(", ")})" }

      def receiver_class = @plan.class_of(@plan.blueprint(@plan.receiver[:index]))

      # Where the receiver's methods are looked up.
      def holder
        return Native.class_of(@plan.existing(@plan.receiver)) unless @plan.receiver[:kind] == "built"

        receiver_class
      end

      def new_receiver = Literal.mod(receiver_class)

      def send_text(receiver, name, holder)
        given = arguments
        open = VM::Reflect.visibility(holder, name) == :public && name.match?(Guard::Holder::DEFINABLE)
        return with_block("#{receiver}.#{Literal.sender(holder)}", [name.inspect, *given]) unless open

        sugared(receiver, name, given) || with_block("#{receiver}.#{name}", given)
      end

      def sugared(receiver, name, given)
        return if @plan.block || !@plan.keywords.empty?
        return "#{receiver}[#{given.join(", ")}]" if name == :[]
        return unless given.size == 1

        operand = given.first.match?(/\A[^(\[{"]*\.\./) ? "(#{given.first})" : given.first
        return "#{receiver} #{name} #{operand}" if OPERATORS.include?(name)

        "#{receiver}.#{name.name.chop} = #{operand}" if name.match?(/\w=\z/)
      end

      def with_block(head, given)
        block = @recipe.expression(@plan.block) if @plan.block
        literal = block&.delete_prefix("proc") if block&.start_with?("proc {")
        given += ["&#{block}"] if block && !literal
        "#{head}#{"(#{given.join(", ")})" unless given.empty?}#{literal}"
      end

      def arguments
        @plan.positional.map { |datum| @recipe.expression(datum) } +
          @plan.keywords.map { |name, datum| Literal.pair(name.to_sym.inspect, @recipe.expression(datum)) }
      end
    end
  end
end
