# frozen_string_literal: true

module RTR
  module Check
    # The objects that one outermost call of a predicate has claimed.
    module Ownership
      class << self
        # Runs a predicate's body.
        def track(subject)
          outer = Thread.current[:rtr_claims]
          Thread.current[:rtr_claims] = outer || {}.compare_by_identity
          yield or refuse(subject, "the predicate does not hold")
        ensure
          Thread.current[:rtr_owned]&.push(Thread.current[:rtr_claims].keys) unless outer
          Thread.current[:rtr_claims] = outer
        end

        # Adds to `calls` what each outermost call of a predicate claims while the block runs.
        def gather(calls, &) = VM.with_fiber_local(:rtr_owned, calls, &)

        def claim(object)
          claims = Thread.current[:rtr_claims] or refuse("RTR.owns", "it is called outside a predicate")
          refuse("RTR.owns", "nil cannot be claimed") if nil.equal?(object)
          refuse("RTR.owns", "an object is claimed twice") if claims.key?(object)
          claims[object] = true
        end

        private

        def refuse(subject, problem) = raise(Breach.new("broken-shape", :caller, problem).to_error(subject))
      end
    end
  end
end
