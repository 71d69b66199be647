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
        @switch = @written = @level = @stamp = nil
      end

      def call(receiver, arguments)
        terms = @guard.terms
        session = Replay::Session.current
        return run(terms, receiver, arguments) if Check.within?(terms) || session&.building?

        terms.validate(@guard.shape)
        invocation = Check::Invocation.new(terms, receiver, arguments)
        level = session ? :arguments : level(terms, receiver)
        invocation.declare if level == :none
        # A call that goes on after its arguments were refused is owed nothing more.
        return run(terms, receiver, arguments) if level == :none || report(invocation.admit)

        checked = invocation.checked_arguments
        result = level == :all ? watch(terms, invocation, receiver, checked) : run(terms, receiver, checked)
        invocation.checked_result(result)
      end

      # An inline check on the way out has failed.
      def refuse(frame, result)
        terms = @guard.terms
        return result if Replay::Session.current || Check.nested?

        invocation = Check::Invocation.new(terms, frame.receiver, nil)
        contract = terms.contracts.first
        invocation.matches << Check::Invocation::Match.new(contract, terms.signature(contract), frame)
        report(invocation.judge(result))
        result
      end

      def close
        @level = nil
        @switch&.off
      end

      # Some class has gained a `var_type` or an invariant.
      alias disturb close

      private

      def report(breach) = breach && Check.report(breach, @subject.label).then { true }

      def run(terms, receiver, arguments)
        return send_on(receiver, arguments) unless terms.predicate?

        Check::Ownership.track(terms.label) { send_on(receiver, arguments) }
      end

      # A module's method may be bound to an object that does not include it, and so has no hidden method.
      def send_on(receiver, arguments)
        return arguments.send_to(receiver, @guard.hidden) if includer?(receiver) && !@guard.minds_its_name?

        arguments.bind_to(receiver, @guard.original)
      end

      def includer?(receiver) = Class === @subject.owner || VM::Reflect.instance?(receiver, @subject.owner)

      def watch(terms, invocation, receiver, arguments)
        return run(terms, receiver, arguments) if report(invocation.enter(strict: RTR.configuration.checks == :all))

        result = watch_errors(invocation, arguments) { run(terms, receiver, arguments) }
        report(invocation.judge(result))
        result
      end

      # What a block or a proc raises is not the method's fault.
      def watch_errors(invocation, arguments)
        return yield if !invocation.restricts_errors? || arguments.block || arguments.procs?

        begin
          yield
        rescue StandardError => e
          report(invocation.judge_error(e)) unless Error === e
          raise
        end
      end

      def level(terms, receiver)
        checks = RTR.configuration.checks
        return checks == :none ? :none : :arguments if Check.nested?
        return checks == :none ? :none : :all unless @guard.current? && includer?(receiver)

        settled_level || consult(terms, checks)
      end

      def settled_level = (@level if @stamp.nil? || @stamp == Proof.constant_count)

      def consult(terms, checks)
        proof = @subject.verification.before_call
        return settle(terms, proof, checks) unless checks == :none

        @guard.remove unless @guard.wanted?
        :none
      end

      def settle(terms, proof, checks)
        clock = VM::Dependents.clock
        proved = checks == :residual && proof&.complete? && !@guard.shared?
        level = proved ? :arguments : :all
        switch_on(terms, level, (proof.stamp if proved)) unless @subject.verification.unsettled?
        # Another thread may have changed something since the proof was consulted.
        close if clock != VM::Dependents.clock || proof&.doubted?
        level
      end

      def switch_on(terms, level, stamp)
        version = [terms, level, stamp.nil?, (Check::State.generation if level == :all)]
        write(Inline.new(@guard, terms, proved: level == :arguments, stamped: !stamp.nil?)) unless @written == version
        @written = version
        VM::Dependents.subscribe(self, :state, nil) if @switch && level == :all
        @switch&.on(stamp)
        @stamp = stamp
        @level = level
      end

      def write(inline)
        body = inline.body
        switch = body && inline.switch
        close
        @switch = switch
        @guard.replace(switch.holder, body) if switch
      end
    end
  end
end
