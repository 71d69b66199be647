# frozen_string_literal: true

module RTR
  class Guard
    # What one branch of an inline guard checks around its call, as Ruby: the state, the result and `raises:`.
    class ExitTests
      RESULT = :__result

      def initialize(guard, terms, spared, aliases)
        @guard = guard
        @terms = terms
        @spared = spared
        @contract = terms.contracts.first
        @state = owed?(:state) ? StateTests.new(terms, guard.shape, aliases).all : []
      end

      def writable?
        !@state.nil? && !(owed?(:posts) && @terms.posts.any?) && !(watches_errors? && @guard.shape.has?(:block))
      end

      # Whether the tests cost no more than finding out whether the caller is proved.
      def cheap? = writable? && @state.empty? && (!owed?(:result) || result.cheap?)

      def on_entry = @terms.initializer? ? [] : @state

      # The statements that make the call and return its result, or nil if the result's test cannot be written out.
      def around(call, given, conditions)
        call = watched(call, given) if watches_errors?
        test = if owed?(:result)
                 result.inline(@terms.initializer? ? :self : RESULT, conditions)
               else
                 "true"
               end
        return unless test

        # The state comes first, since a refinement may call a method that would object to a bad one.
        tests = [*@state, test] - ["true"]
        return "return #{call}" if tests.empty?

        "#{RESULT} = #{call}; return #{Inline.attempt(tests.join(" && "))} ? #{RESULT} : #{refusal(conditions)}"
      end

      private

      def owed?(claim) = !@spared.include?(claim)
      def result = @terms.signature(@contract).result
      def watches_errors? = owed?(:raises) && !@contract.raises.nil?

      # The error is judged while Ruby asks what to rescue, so that it need not be raised again.
      def watched(call, given)
        "(begin; #{call}; rescue *RTR_GUARDS.refuse_error(:#{@guard.hidden}, self, [#{given.join(", ")}], $!); end)"
      end

      def refusal(conditions)
        binders = conditions.binders.map { |binder, variable| "#{binder}: #{variable || "nil"}" }.join(", ")
        "RTR_GUARDS.refuse(:#{@guard.hidden}, self, { #{binders} }, #{RESULT})"
      end
    end
  end
end
