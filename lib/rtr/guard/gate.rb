# frozen_string_literal: true

module RTR
  class Guard
    # The full path of a guarded call: verify if that is due, then make whichever checks are still needed.
    #
    # The levels are :none, :arguments (the rest is proved) and :all.
    class Gate
      def initialize(guard)
        @guard = guard
        @subject = guard.subject
        @cell = @written = nil
      end

      def call(receiver, arguments)
        terms = @guard.terms
        return run(terms, receiver, arguments) if Check.within?(terms) || Replay::Session.current&.building?

        terms.validate(@guard.shape)
        invocation = Check::Invocation.new(terms, receiver, arguments)
        case level(terms, receiver)
        when :none then unchecked(terms, invocation, receiver, arguments)
        when :arguments then admitted(terms, invocation, receiver, arguments) { |checked| run(terms, receiver, checked) }
        else admitted(terms, invocation, receiver, arguments) { |checked| watch(terms, invocation, receiver, checked) }
        end
      end

      # An inline check of the result has failed.
      def refuse(frame, result)
        terms = @guard.terms
        breach = Check.evaluating(terms) { terms.signature(terms.contracts.first).judge(result, frame, :callee) }
        report(breach) unless Replay::Session.current || Check.nested?
        result
      end

      def close = @cell&.[]=(0, false)

      # Some class has gained a `var_type` or an invariant.
      alias disturb close

      private

      def report(breach) = breach && Check.report(breach, @subject.label).then { true }

      def run(terms, receiver, arguments)
        terms.predicate? ? Check::Ownership.track(terms.label) { send_on(receiver, arguments) } : send_on(receiver, arguments)
      end

      # A module's method may be bound to an object that does not include it, and so has no hidden method.
      def send_on(receiver, arguments)
        return arguments.send_to(receiver, @guard.hidden) if Class === @subject.owner || includer?(receiver)

        arguments.bind_to(receiver, @guard.original)
      end

      def includer?(receiver) = VM::Reflect.instance?(receiver, @subject.owner)

      def unchecked(terms, invocation, receiver, arguments)
        invocation.declare
        run(terms, receiver, arguments)
      end

      # A call that goes on after its arguments were refused is owed nothing more.
      def admitted(terms, invocation, receiver, arguments)
        return run(terms, receiver, arguments) if report(invocation.admit)

        invocation.checked_result(yield(invocation.checked_arguments))
      end

      def watch(terms, invocation, receiver, arguments)
        return run(terms, receiver, arguments) if report(invocation.enter(strict: RTR.configuration.checks == :all))

        result = watch_errors(invocation, arguments) { run(terms, receiver, arguments) }
        report(invocation.judge(result))
        result
      end

      # What a block or a proc raises is not the method's fault.
      def watch_errors(invocation, arguments)
        return yield if !invocation.restricts_errors? || arguments.block || arguments.values.any?(Proc)

        begin
          yield
        rescue StandardError => e
          report(invocation.judge_error(e)) unless Error === e
          raise
        end
      end

      def level(terms, receiver)
        return :arguments if Replay::Session.current

        checks = RTR.configuration.checks
        return checks == :none ? :none : :arguments if Check.nested?
        return checks == :none ? :none : :all unless @guard.current? && (Class === @subject.owner || includer?(receiver))

        settle(terms, checks)
      end

      def settle(terms, checks)
        proof = @subject.verification.before_call
        clock = VM::Dependents.clock
        return :none.tap { @guard.remove unless @guard.wanted? } if checks == :none

        proved = checks == :residual && proof&.complete? && !@guard.shared?
        level = proved ? :arguments : :all
        open(terms, level, (proof.stamp if proved)) unless @subject.verification.unsettled?
        # Another thread may have changed something since the proof was consulted.
        close if clock != VM::Dependents.clock || proof&.doubted?
        level
      end

      # The cell holds true, or the count of changes to constants at which the proof is good.
      def open(terms, level, stamp)
        version = [terms, level, stamp.nil?, (Check::State.generation if level == :all)]
        write(terms, level, stamp, version) unless @written == version
        return unless @cell

        VM::Dependents.subscribe(self, :state, nil) if level == :all
        @cell[0] = stamp || true
      end

      def write(terms, level, stamp, version)
        close
        @written = version
        body = Inline.new(@guard, terms, proved: level == :arguments, stamped: !stamp.nil?).body
        @cell = body && [false]
        return unless body

        nesting = terms.contracts.first.annotation.scope.nesting
        @guard.replace(Holder.new(nesting.empty? ? [Object] : nesting, RTR_CELL: @cell, RTR_OWNER: @subject.owner), body)
      end
    end
  end
end
