# frozen_string_literal: true

module RTR
  class Replay
    # Evaluates a counterexample's line at top level, in a sandbox, and puts its calls of the subject on trial.
    class Line
      PATH = "(counterexample)"

      def initialize(subject, session, trial)
        @subject = subject
        @session = session
        @trial = trial
        @outcome = Trial::UNFIT
        @on_entry = @judging = @over = nil
      end

      # The block is given the receiver and the arguments of each call that fits. Gives the outcome of the last.
      def run(text, &on_entry)
        @on_entry = on_entry
        code = RubyVM::InstructionSequence.compile(text, PATH, PATH)
        intercept unless @subject.property_name
        @session.building { @subject.property_name ? test_property(code.eval) : code.eval }
        @outcome
      rescue StandardError, ScriptError, SystemStackError, SystemExit
        @outcome
      ensure
        @over = true
      end

      # The block makes the call as the program has it.
      def call(receiver, arguments, place)
        direct = place&.path == PATH
        return yield if @judging || @over || !(direct || made?(receiver))

        try(receiver, arguments)
        return yield unless @outcome.fits?
        raise @outcome.error if @outcome.error

        direct && Proc === @outcome.result ? followed(@outcome) : @outcome.result
      end

      private

      # Puts a stand-in in the subject's place, which hands each call to the Trial.
      def intercept
        line = self
        own = VM::Reflect.own_method(@subject.owner, @subject.name)
        subject = @subject
        stand_in = proc do |*values, &block|
          arguments = Check::Arguments.gathered(values, block)
          line.call(self, arguments, ::Kernel.caller_locations(1, 1).first) do
            arguments.bind_to(self, own || subject.guard.original(Native.class_of(self)))
          end
        end
        Sandbox::Patch.replace(@subject.owner, @subject.name, &stand_in.ruby2_keywords)
      end

      # A constructor may call the subject on an object that is half made.
      def made?(receiver)
        @subject.terms.initializer? || !Check::State.of_object(receiver).unfinished?(receiver, @subject.label)
      end

      def test_property(values)
        signature = @trial.signature
        named = signature.keywords? && Hash === values.last && values.size > signature.required
        arguments = Check::Arguments.new(named ? values[...-1] : values, named ? values.last : {}, nil)
        try(@subject.owner.new, arguments)
      end

      def try(receiver, arguments)
        settle(judging { @trial.run(receiver, arguments) { @on_entry&.call(receiver, arguments) } })
      end

      def judging
        @judging = true
        yield
      ensure
        @judging = false
      end

      def followed(outcome)
        proc { |*values| settle(judging { @trial.follow(outcome, values) }).result }.ruby2_keywords
      end

      # The rest of the line is not run once there is an answer.
      def settle(outcome)
        @outcome = outcome
        @session.abandon if outcome.violation || outcome.status == :void
        outcome
      end
    end
  end
end
