# frozen_string_literal: true

module RTR
  class Guard
    # The general path of a guarded call: verify if that is due, then make whichever checks are still needed.
    class Gate
      def initialize(guard)
        @guard = guard
        @subject = guard.subject
        @router = Router.new(guard)
      end

      # Gives the Call to make. `depth` counts the frames from this one to the caller's.
      def enter(receiver, arguments, depth)
        terms = @guard.terms
        return plain(terms, receiver, arguments) if Check.within?(terms) || Replay::Session.current&.building?

        checked(terms, receiver, arguments, depth + 1) || plain(terms, receiver, arguments)
      rescue AnnotationError => e
        Check.report_malformed(e)
        plain(terms, receiver, arguments)
      end

      # An inline check on the way out has failed.
      def refuse(frame, result)
        finish(admitted(frame), result) if owes_checks?
        result
      end

      # An error is leaving an inline guard that has `raises:`.
      def refuse_error(frame, error)
        judge_error(admitted(frame), error) if owes_checks?
      end

      def close = @router.close

      private

      def report(breach) = breach && Check.report(breach, @subject.label).then { true }
      def owes_checks? = !Replay::Session.current && !Check.nested?

      # Nil if nothing more is checked, as for a call that goes on after its arguments were refused.
      def checked(terms, receiver, arguments, depth)
        terms.validate(@guard.shape)
        route = Replay::Session.current ? Route::ARGUMENTS_ONLY : @router.route(terms, includer?(receiver))
        return Check::Invocation.new(terms, receiver, arguments).declare unless route

        vouched = route.favours_proved_callers? && Check::Callers.proved?(@subject.name, depth)
        invocation = Check::Invocation.new(terms, receiver, arguments, spared: route.spared_for(vouched))
        return if passed_on?(invocation, vouched && route.trusted)

        invocation.call_site = caller_locations(depth, 1)&.first if invocation.higher_order?
        proceed(terms, invocation, receiver, route.ticket&.name)
      end

      def passed_on?(invocation, vouched)
        breach = invocation.admit(vouched:)
        invocation.unclaimed? || report(breach)
      end

      def proceed(terms, invocation, receiver, ticket)
        unfit = report(invocation.enter(strict: RTR.configuration.checks == :all))
        arguments = invocation.checked_arguments
        return plain(terms, receiver, arguments).finishing { invocation.checked_result(_1) } if unfit

        call = plain(terms, receiver, arguments, (ticket if invocation.as_proved?))
        # What a block or a proc raises is not the method's fault.
        call = watching(invocation, call) if invocation.restricts_errors? && !arguments.block && !arguments.procs?
        call.finishing { |result| finish(invocation, result) }
      end

      def finish(invocation, result)
        report(invocation.judge(result))
        invocation.checked_result(result)
      rescue AnnotationError => e
        Check.report_malformed(e)
        result
      end

      def watching(invocation, call)
        Call.through do
          call.make
        rescue StandardError => e
          judge_error(invocation, e)
          raise
        end
      end

      def judge_error(invocation, error) = (report(invocation.judge_error(error)) unless Error === error)

      def admitted(frame)
        terms = @guard.terms
        contract = terms.contracts.first
        Check::Invocation.new(terms, frame.receiver, nil, spared: [:posts, *@router.spared]).tap do |invocation|
          invocation.matches << Check::Invocation::Match.new(contract, terms.signature(contract), frame)
        end
      end

      def plain(terms, receiver, arguments, ticket = nil)
        return body(receiver, arguments, ticket) unless terms.predicate?

        Call.through { Check::Ownership.track(terms.label) { body(receiver, arguments, nil).make } }
      end

      # A module's method may be bound to an object that does not include it, and so has no hidden method.
      def body(receiver, arguments, ticket)
        return Call.new(receiver, ticket || @guard.hidden, arguments) if includer?(receiver) && !@guard.minds_its_name?

        Call.through { arguments.bind_to(receiver, @guard.original) }
      end

      def includer?(receiver) = Class === @subject.owner || VM::Reflect.instance?(receiver, @subject.owner)
    end
  end
end
