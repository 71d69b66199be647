# frozen_string_literal: true

module RTR
  class Guard
    # Keeps a guard's Route, and its inline form, in step with the verdict.
    class Router
      def initialize(guard)
        @guard = guard
        @verification = guard.subject.verification
        @switch = @written = @route = @stamp = @ticket = @ticketed = nil
      end

      # Verifies if that is due. Nil if nothing is checked.
      def route(terms, includer)
        checks = terms.checks
        return (Route::ARGUMENTS_ONLY unless checks == :none) if Check.nested?
        return (Route::FULL unless checks == :none) unless @guard.current? && includer

        settled || consult(terms, checks)
      end

      def spared = @route&.spared

      def close
        @route = nil
        @switch&.off
        @ticket&.expire
      end

      # Some class has gained a `var_type` or an invariant, or an alias has changed.
      def invalidate
        @written = nil
        close
      end

      private

      def settled
        route = @route
        route if route && (@stamp.nil? || @stamp == Proof.constant_count) && route.settings&.steady? != false
      end

      def consult(terms, checks)
        proof = @verification.before_call
        return settle(terms, proof, checks) unless checks == :none

        @guard.remove unless @guard.wanted?
        nil
      end

      def settle(terms, proof, checks)
        clock = VM::Dependents.clock
        route = checks == :residual && proof && !@guard.shared? ? residual(terms, proof) : full(proof)
        switch_on(terms, route, (proof.stamp if proof&.needs_stamp?)) unless @verification.unsettled?
        # Another thread may have changed something since the proof was consulted.
        close if clock != VM::Dependents.clock || proof&.doubted?
        route
      end

      def full(proof) = Route.new([], [], false, nil, proof&.settings)

      def residual(terms, proof)
        Route.new(proof.spared, proof.shown, Check::Callers.trusted_by?(terms, proof.result),
                  (ticket_for(proof) if proof.vouches?), proof.settings)
      end

      def ticket_for(proof)
        return @ticket if @ticketed.equal?(proof)

        @ticket&.expire
        @ticket = Ticket.issue(@guard, proof)
        @ticketed = proof
        @ticket
      end

      # A type whose file has not been loaded yet cannot be written out, so the next call asks again.
      def switch_on(terms, route, stamp)
        return if terms.awaits_autoload?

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
