# frozen_string_literal: true

module RTR
  module Check
    # Stands in for a block or a proc, and checks each call of it against its signature.
    class CheckedProc < Proc
      # One crossing of a proc from one party to another. It is also the stand-in's `self`, so that the stand-in can
      # tell when `instance_exec` has given it another.
      class Crossing
        def initialize(original, signature, frame, blame, subject, noun:)
          @original = original
          @signature = signature
          @frame = frame
          @blame = blame
          @subject = subject
          @noun = noun
        end

        def stand_in
          crossing = self
          CheckedProc.new do |*positional, **keywords, &block|
            crossing.call(self, Arguments.new(positional, keywords, block))
          end
        end

        def call(receiver, arguments)
          frame = @frame.inner
          user = Breach.opposite(@blame)
          breach = Check.evaluating(nil) { admit(arguments, frame, user) }
          return run(receiver, arguments) if report(breach)

          judge(run(receiver, @signature.wrap(arguments, frame, user, @subject)), frame)
        end

        private

        # An iterator such as `Hash#each` yields one Array where the block is said to take its elements.
        def admit(arguments, frame, user)
          values = arguments.positional
          spread = values.size == 1 && Array === values.first && !@signature.takes?(1)
          seen = spread ? Arguments.new(values.first, arguments.keywords, arguments.block) : arguments
          @signature.bind(seen, frame, user).tap { |breach| @signature.capture(frame) unless breach }
        end

        def judge(result, frame)
          breach = Check.evaluating(nil) { @signature.judge(result, frame, @blame) }
          report(breach) ? result : @signature.wrap_result(result, frame, @blame, @subject)
        end

        def report(breach)
          return false unless breach

          breach.what = "for the #{@noun}, #{breach.what}"
          Check.report(breach, @subject)
          true
        end

        def run(receiver, arguments)
          positional = arguments.positional
          return @original.call(*positional, **arguments.keywords, &arguments.block) if equal?(receiver)
          return receiver.class_exec(*positional, **arguments.keywords, &@original) if Module === receiver

          VM::Reflect.on_object(receiver, :instance_exec, *positional, **arguments.keywords, &@original)
        end
      end

      def self.around(original, signature, frame, blame, subject, noun:)
        crossing = Crossing.new(original, signature, frame, blame, subject, noun:)
        crossing.stand_in.tap { |stand_in| stand_in.original = original }
      end

      attr_accessor :original

      def arity = original.arity

      def parameters(...) = original.parameters(...)

      def lambda? = original.lambda?

      def source_location = original.source_location

      def binding = original.binding

      def curry(count = nil) = count || arity.positive? ? super(count || arity) : super()

      # So that a listener that was added through one check can be removed through another.
      def ==(other) = original == (CheckedProc === other ? other.original : other)
      alias eql? ==

      def hash = original.hash
    end
  end
end
