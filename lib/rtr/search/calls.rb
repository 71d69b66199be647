# frozen_string_literal: true

module RTR
  class Search
    # Draws whole calls of the subject, and varies them.
    class Calls
      def initialize(subject, generator)
        @subject = subject
        @generator = generator
        @dice = generator.dice
        @receivers = Receivers.new(subject, generator)
        @signatures = subject.terms.verified_contracts.map { |contract| subject.terms.signature(contract) }
        @turn = -1
      end

      def draw(overload = (@turn += 1) % @signatures.size)
        @generator.next_input
        signature = @signatures[overload]
        receiver = @receivers.draw
        frame = Check::Frame.new((receiver.value unless receiver.costly? && !signature.about_self?))
        name = @subject.terms.initializer? ? :new : @subject.name
        message = @generator.message(name, signature, frame, checked: true)
        setting = Input::Setting.new(subject: @subject, overload:, afterwards: afterwards(signature.result, frame))
        twinned(Input.new(receiver, message, setting), signature)
      end

      def vary(input)
        @generator.next_input
        input.scalars.each { |part, _| @dice.note(part.datum.class, part.datum) }
        input.vary(@dice, @dice.within(1..3)) { |part| variation(part) }
      end

      private

      def variation(part)
        Untyped === part && @dice.chance?(0.2) ? Untyped.draw(@generator, part.slot) : part.near(@dice)
      end

      def afterwards(type, frame)
        type = type.alternatives.first while Check::Bound === type
        signature = type.signature if Check::ProcType === type
        @generator.message(:call, signature, frame.inner) if signature && !signature.keywords? && !signature.block
      end

      # Two inputs may be one object.
      def twinned(input, signature)
        own = signature.parameters.index { |parameter| Check::Receiver === parameter.type }
        return input.set(twins: [0, own + 1]) if own

        wanted = input.operands.size > 1 && @dice.size > Dice::SIMPLEST && @dice.chance?(0.12)
        wanted ? input.set(twins: @dice.pick(alike(input.operands.map(&:value)))) : input
      end

      def alike(values)
        values.each_index.to_a.combination(2).select do |positions|
          one, other = values.values_at(*positions)
          !World::Values.immediate?(one) && !(Proc === one) && Native.class_of(one).equal?(Native.class_of(other))
        end
      end
    end
  end
end
