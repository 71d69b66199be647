# frozen_string_literal: true

require_relative "recipe"

module RTR
  class Replay
    # A counterexample as one line of plain Ruby, to paste into a console or a test.
    class Transcript
      def initialize(plan, subject)
        @plan = plan
        @subject = subject
        @recipe = Recipe.new(plan)
      end

      def to_s
        last = @subject.property_name ? "[#{call(:property).arguments.join(", ")}]" : "#{call_text}#{afterwards}"
        [*@recipe.statements, last].join("; ")
      end

      def block = @recipe.expression(@plan.block).then { |text| [*@recipe.statements, text].join("; ") }

      private

      def call_text
        name = @subject.name
        return call(:new).on(new_receiver, VM::Reflect.singleton(receiver_class)) if name == :initialize

        @recipe.receiver(@plan.receiver).then { |receiver| call(name).on(receiver, holder) }
      end

      def afterwards = @plan.afterwards&.then { |data| ".call(#{data.map { @recipe.expression(_1) }.join(", ")})" }

      def receiver_class = @plan.class_of(@plan.blueprint(@plan.receiver[:index]))

      # Where the receiver's methods are looked up.
      def holder
        return Native.class_of(@plan.existing(@plan.receiver)) unless @plan.receiver[:kind] == "built"

        receiver_class
      end

      def new_receiver = Literal.mod(receiver_class)

      def call(name)
        positional = @plan.positional.map { |datum| @recipe.expression(datum) }
        keywords = @plan.keywords.to_h { |keyword, datum| [keyword.to_sym, @recipe.expression(datum)] }
        Call.new(name, positional, keywords, @plan.block && @recipe.expression(@plan.block))
      end
    end
  end
end
