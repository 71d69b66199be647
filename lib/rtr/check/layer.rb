# frozen_string_literal: true

module RTR
  module Check
    # One contract on a proc, however many times the proc has passed through it.
    #
    # Of a stack of equal checks, the outermost would be the first to refuse an argument and the innermost the first to
    # refuse a result. So only the `latest` handover and the `earliest` are kept.
    class Layer
      attr_reader :signature, :frame, :noun, :earliest, :latest

      def initialize(signature, frame, noun, earliest, latest = earliest)
        @signature = signature
        @frame = frame
        @noun = noun
        @earliest = earliest
        @latest = latest
      end

      # Whether the two accept the same calls, which for a dependent signature rests on the values that it names.
      def same_contract?(other)
        signature.same_as?(other.signature) &&
          (!signature.about_self? || VM::Reflect.same?(frame.receiver, other.frame.receiver)) &&
          signature.words.all? { |name| VM::Reflect.same?(frame.binders[name], other.frame.binders[name]) }
      end

      def after(earlier) = Layer.new(signature, frame, noun, earlier.earliest, latest)

      # Gives the frame of the call and the arguments to go on with. There is no frame if they were refused.
      def admit(arguments, original)
        call = frame.inner
        breach = Check.evaluating(nil) { bind(arguments, call) }
        return [nil, arguments] if report(breach, latest, original)
        return [call, arguments] unless signature.block || arguments.procs?

        [call, handovers.reverse.inject(arguments) { |passed, each| signature.wrap(passed, call, each.inwards(noun)) }]
      end

      # For a call whose arguments the Shortcut admitted.
      def judge_admitted(result, values, original)
        call = frame.inner
        signature.parameters.zip(values) { |parameter, value| parameter.binders.each { call.binders[_1] = value } }
        judge(result, call, original)
      end

      def judge(result, call, original)
        breach = Check.evaluating(nil) { signature.judge(result, call, earliest.supplier) }
        return result if report(breach, earliest, original) || !(Proc === result)

        handovers.inject(result) { |returned, each| signature.wrap_result(returned, call, each.onwards(noun)) }
      end

      # An iterator such as `Hash#each` yields one Array where the block is said to take its elements.
      def spread(arguments)
        values = arguments.positional
        return arguments unless values.size == 1 && Array === values.first && !signature.takes?(1)

        Arguments.new(values.first, arguments.keywords, arguments.block)
      end

      private

      def handovers = [earliest, latest].uniq

      def bind(arguments, call)
        signature.bind(spread(arguments), call, latest.user).tap { |breach| signature.capture(call) unless breach }
      end

      # In a replay the proc is made up, so there is nothing to tell of it.
      def report(breach, handover, original)
        return false unless breach

        breach.callable = noun
        breach.what = "for the #{noun}, #{breach.what}"
        breach.notes = handover.explain(breach.blame, signature.text, noun, original) unless Replay::Session.current
        Check.report(breach, handover.subject)
        true
      end
    end
  end
end
