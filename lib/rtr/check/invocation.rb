# frozen_string_literal: true

module RTR
  module Check
    # The checks of one call of an annotated method. Each step gives a Breach or nil, and reports nothing.
    class Invocation
      Match = Struct.new(:contract, :signature, :frame)

      # The overloads that the arguments fit. The call must meet them all.
      attr_reader :matches
      attr_writer :call_site

      # `spared` are the claims that a proof has shown.
      def initialize(terms, receiver, arguments, contracts = terms.contracts, spared: [])
        @terms = terms
        @receiver = receiver
        @arguments = arguments
        @contracts = contracts
        @spared = spared
        @matches = []
        @call_site = @irregular = nil
      end

      # With `vouched`, the caller's proof has made the costly checks.
      def admit(vouched: false)
        Check.evaluating(@terms) { match(vouched) || (failed(@terms.pres, :caller) unless vouched) }
      end

      # Whether the call fits no signature, and `others: :allow` lets it by.
      def unclaimed? = matches.empty? && @terms.allows_others?

      def declare
        Check.evaluating(@terms) { @terms.declaring_pres.each { |pre| holds?(pre) } }
        nil
      end

      def higher_order? = matches.any? { |match| match.signature.higher_order? }

      def checked_arguments(blame = :caller)
        first = matches.first
        return @arguments unless first && (first.signature.block || @arguments.procs?)

        first.signature.wrap(@arguments, first.frame, handover(blame, "passed to"))
      end

      def checked_result(result)
        return result unless Proc === result

        first = matches.first
        first ? first.signature.wrap_result(result, first.frame, handover(:callee, "returned by")) : result
      end

      # Looks at the receiver before the body runs, and evaluates each `old`.
      #
      # A method may call another while its invariant is briefly false. Unless `strict`, that is no fault, and the
      # inner method is then not asked to restore it.
      def enter(strict:)
        Check.evaluating(@terms) do
          breach = state_on_entry(strict) if owed?(:state) && !@terms.initializer? && !state.empty?
          @spared = [] if (@irregular = breach || unusual?)
          matches.each { |match| match.signature.capture(match.frame) } if owed?(:result)
          breach
        end
      end

      # False if the receiver or an argument was seen not to be as a proof assumes.
      def as_proved? = !@irregular

      def judge(returned)
        result = @terms.initializer? ? @receiver : returned
        Check.evaluating(@terms) do
          (first_of(matches) { |match| match.signature.judge(result, match.frame, :callee) } if owed?(:result)) ||
            (failed(@terms.posts, :callee, result) if owed?(:posts)) || (state_on_exit if owed?(:state))
        end
      end

      def restricts_errors? = owed?(:raises) && matches.any? { |match| match.contract.raises }

      def judge_error(error)
        allowed = matches.filter_map { |match| match.contract.raises }.find { |list| list.none? { _1 === error } }
        return unless allowed

        complaint = "although raises: is #{allowed.inspect}"
        Breach.new("forbidden-raise", :callee, "it raises #{error.class}", nil, complaint)
      end

      private

      def first_of(items)
        found = nil
        items.any? { |item| found = yield(item) }
        found
      end

      def owed?(claim) = !@spared.include?(claim)

      def unusual? = @unfinished || @broken_on_entry || matches.any? { |match| match.frame.doubled }

      def handover(supplier, route)
        place = @call_site && "#{@call_site.path}:#{@call_site.lineno}"
        Handover.new(@terms.label, supplier, "#{route} #{@terms.label}", place)
      end

      def match(vouched)
        breaches = @contracts.filter_map do |contract|
          match = Match.new(contract, @terms.signature(contract), Frame.new(@receiver))
          match.frame.vouched = vouched
          match.signature.bind(@arguments, match.frame, :caller).tap { |breach| matches << match unless breach }
        end
        return unless matches.empty?

        return breaches.first if breaches.size <= 1

        Breach.unfit(:caller, "the arguments", @arguments.to_s, "fit no overload").tap { _1.wrong_class = true }
      end

      def failed(conditions, blame, *result)
        return if conditions.empty?

        condition = conditions.find { |each| !holds?(each, *result) }
        return unless condition

        complaint = "fails the #{condition.kind} at #{condition.place}"
        return Breach.unfit(blame, "the call", @arguments.to_s, complaint) if result.empty?

        Breach.new("wrong-result", blame, "the result", Show.value(result.first), complaint)
      end

      def holds?(condition, *result)
        values = result + @arguments.positional
        VM::Reflect.on_object(@receiver, :instance_exec, *values, **@arguments.keywords, &condition.block)
      rescue AnnotationError
        raise
      rescue NameError => e
        problem = condition.undefined_names.problem_behind(e, @receiver)
        condition.reject(problem, @terms.label) if problem
      rescue StandardError
        false
      end

      # A parent's `initialize` answers only for what the parent declares.
      def state = @state ||= @terms.initializer? ? State.of(@terms.owner) : State.of_object(@receiver)

      def state_on_entry(strict)
        return if (@unfinished = state.unfinished?(@receiver, @terms.label))

        fields = state.field_breach(@receiver, :caller, @terms.label, unset: false)
        @broken_on_entry = state.invariant_breach(@receiver, :caller, @terms.label) if keeps_invariants?
        (fields || (@broken_on_entry if strict))&.tap { |breach| breach.what = "on entry, #{breach.what}" }
      end

      def state_on_exit
        return if state.empty? || (@unfinished && state.unfinished?(@receiver, @terms.label))

        state.field_breach(@receiver, :callee, @terms.label, unset: @terms.initializer?) ||
          (state.invariant_breach(@receiver, :callee, @terms.label) if keeps_invariants? && !@broken_on_entry)
      end

      def keeps_invariants? = !state.invariants.empty? && (@terms.initializer? || @terms.public?)
    end
  end
end
