# frozen_string_literal: true

module RTR
  class Guard
    # The full path of a guarded call: verify if that is due, then make whichever checks are still needed.
    class Gate
      # How a call is checked: the claims that it is `spared`, whether a proved caller's arguments are `trusted`,
      # and the `ticket` that the method runs under.
      Route = Struct.new(:spared, :trusted, :ticket)
      FULL = Route.new([].freeze, false).freeze
      ARGUMENTS_ONLY = Route.new(Check::CLAIMS, false).freeze
      private_constant :FULL, :ARGUMENTS_ONLY

      def initialize(guard)
        @guard = guard
        @subject = guard.subject
        @switch = @written = @route = @stamp = @ticket = @ticketed = @lifted = nil
      end

      # `depth` counts the frames from this one to the caller's.
      def call(receiver, arguments, depth)
        terms = @guard.terms
        session = Replay::Session.current
        return run(terms, receiver, arguments) if Check.within?(terms) || session&.building?

        terms.validate(@guard.shape)
        route = session ? ARGUMENTS_ONLY : route(terms, receiver)
        invocation = Check::Invocation.new(terms, receiver, arguments, spared: (route || FULL).spared)
        invocation.declare unless route
        # A call that goes on after its arguments were refused is owed nothing more.
        return run(terms, receiver, arguments) unless route && admit(invocation, route, depth + 1)

        invocation.checked_result(proceed(terms, invocation, receiver, route.ticket&.name))
      end

      # An inline check on the way out has failed.
      def refuse(frame, result)
        terms = @guard.terms
        return result if Replay::Session.current || Check.nested?

        invocation = Check::Invocation.new(terms, frame.receiver, nil, spared: %i[posts])
        contract = terms.contracts.first
        invocation.matches << Check::Invocation::Match.new(contract, terms.signature(contract), frame)
        report(invocation.judge(result))
        result
      end

      def close
        @route = nil
        @switch&.off
        @ticket&.expire
        lifted = @lifted
        @lifted = nil
        @guard.place if lifted && @guard.current? && @guard.in_place?
      end

      # Some class has gained a `var_type` or an invariant, or an alias has changed.
      def disturb
        @written = nil
        close
      end

      private

      def report(breach) = breach && Check.report(breach, @subject.label).then { true }

      def admit(invocation, route, depth)
        vouched = route.trusted && Check::Callers.proved?(@subject.name, depth)
        return false if report(invocation.admit(vouched:))

        invocation.call_site = caller_locations(depth, 1)&.first if invocation.higher_order?
        true
      end

      def proceed(terms, invocation, receiver, ticket)
        unfit = report(invocation.enter(strict: RTR.configuration.checks == :all))
        ticket = nil unless invocation.as_proved?
        arguments = invocation.checked_arguments(ticket:)
        return run(terms, receiver, arguments) if unfit

        result = watch_errors(invocation, arguments) { run(terms, receiver, arguments, ticket) }
        report(invocation.judge(result))
        result
      end

      def run(terms, receiver, arguments, ticket = nil)
        return send_on(receiver, arguments, ticket) unless terms.predicate?

        Check::Ownership.track(terms.label) { send_on(receiver, arguments, nil) }
      end

      # A module's method may be bound to an object that does not include it, and so has no hidden method.
      def send_on(receiver, arguments, ticket)
        return arguments.send_to(receiver, ticket || @guard.hidden) if includer?(receiver) && !@guard.minds_its_name?

        arguments.bind_to(receiver, @guard.original)
      end

      def includer?(receiver) = Class === @subject.owner || VM::Reflect.instance?(receiver, @subject.owner)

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

      # Nil if nothing is checked.
      def route(terms, receiver)
        checks = RTR.configuration.checks
        return (ARGUMENTS_ONLY unless checks == :none) if Check.nested?
        return (FULL unless checks == :none) unless @guard.current? && includer?(receiver)

        settled_route || consult(terms, checks)
      end

      def settled_route = (@route if @stamp.nil? || @stamp == Proof.constant_count)

      def consult(terms, checks)
        proof = @subject.verification.before_call
        return settle(terms, proof, checks) unless checks == :none

        @guard.remove unless @guard.wanted?
        nil
      end

      def settle(terms, proof, checks)
        clock = VM::Dependents.clock
        route = checks == :residual ? residual(terms, (proof unless @guard.shared?)) : FULL
        switch_on(terms, route, (proof.stamp unless route.spared.empty?)) unless @subject.verification.unsettled?
        # Another thread may have changed something since the proof was consulted.
        close if clock != VM::Dependents.clock || proof&.doubted?
        route
      end

      def residual(terms, proof)
        ticket = ticket_for(proof) if proof&.vouches?
        Route.new(proof ? proof.shown : [], Check::Callers.trusted_by?(terms), ticket)
      end

      def ticket_for(proof)
        return @ticket if @ticketed.equal?(proof)

        @ticket&.expire
        @ticket = Ticket.issue(@guard, proof)
        @ticketed = proof
        @ticket
      end

      # An accessor needs no frame, so any guard at all would cost several times what it does.
      def needless?(terms, route, stamp)
        return false unless @guard.reader? && stamp.nil? && route.spared == Check::CLAIMS

        terms.pres.empty? && terms.posts.empty? && terms.contracts.all? do |contract|
          terms.signature(contract).then { |signature| signature.result.cheap? && !signature.higher_order? }
        end
      end

      def lift
        @written = nil
        @lifted = true
        @guard.remove
      end

      def switch_on(terms, route, stamp)
        return lift if needless?(terms, route, stamp)

        stateful = !route.spared.include?(:state)
        version = [terms, route, stamp.nil?, (Check::State.generation if stateful)]
        write(Inline.new(@guard, terms, route, stamped: !stamp.nil?)) unless @written == version
        @written = version
        VM::Dependents.subscribe(self, :state, nil) if @switch && stateful
        @switch&.on(stamp)
        @stamp = stamp
        @route = route
      end

      def write(inline)
        body = inline.body
        switch = body && inline.switch
        close
        @switch = switch
        inline.aliases.each { |name| VM::Dependents.subscribe(self, :alias, name) }
        @guard.replace(switch.holder, body) if switch
      end
    end
  end
end
