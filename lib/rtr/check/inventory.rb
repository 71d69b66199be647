# frozen_string_literal: true

module RTR
  module Check
    # Each check that a method's annotations call for, and what becomes of it under `checks = :residual`.
    class Inventory
      EVERY_CALLER = "made for every caller"
      UNPROVED_CALLERS = "made only for unproved callers"
      CROSSING = "made on each call of a block or proc"
      UNPROVED = "not proved"
      UNENFORCED = "proved from something that no check enforces"

      # Notes the checks on the result, and gives the Inventory.
      def self.take(subject, result, keep_checks:)
        new(subject.terms, result, keep_checks).tap do |inventory|
          next if subject.property_name || subject.guard.nil? || subject.terms.contracts.all?(&:unchecked?)

          result.checks_removed = inventory.removed
          result.checks_remaining = inventory.remaining
        end
      end

      # The claims that need no check for a proved caller, and those that need none for any.
      attr_reader :shown, :spared

      def initialize(terms, result, keep_checks)
        @terms = terms
        @result = result
        @shown = !keep_checks && @terms.enforced? ? claims : []
        # A method that writes nothing leaves the state as it was, right or wrong.
        @spared = if guarded_throughout?
                    shown
                  else
                    shown & (result.read_only ? [:state] : [])
                  end
      end

      def removed = checks.filter_map { |check, why| check unless why }

      def remaining = checks.filter_map { |check, why| { check:, why: } if why }

      private

      # A proof follows no path past a call that does not fit, whereas the program may rescue the error and go on.
      def claims
        return CLAIMS if @result.proved?

        !@result.refuted? && @result.shown.include?(:calls) ? @result.shown : []
      end

      # Whether the guard tests all that the proof used. It cannot vouch for any object, the receiver included: other
      # code may have changed it, or given it methods of its own.
      def guarded_throughout? = @result.self_contained && !@result.dispatches_on_self

      def checks = @checks ||= [*on_entry, *on_exit]

      def on_entry
        costly = Callers.trusted_by?(@terms, @result) ? UNPROVED_CALLERS : EVERY_CALLER
        by_overload { |_, signature| [*arguments(signature, costly), *block(signature.block)] } +
          @terms.pres.map { |pre| ["the pre at line #{line(pre)}", costly] }
      end

      def on_exit
        by_overload { |contract, signature| [*result(signature.result), raises(contract)] } +
          @terms.posts.map { |post| ["the post at line #{line(post)}", why(:posts)] } +
          state.map { |check| [check, why(:state)] }
      end

      def by_overload
        @terms.contracts.each_with_index.flat_map do |contract, index|
          suffix = ", in overload #{index + 1}" if @terms.contracts.size > 1
          yield(contract, @terms.signature(contract)).compact.map { |check, why| ["#{check}#{suffix}", why] }
        end
      end

      def arguments(signature, costly)
        signature.parameters.each_with_index.flat_map do |parameter, index|
          name = signature.describe(parameter, index).chomp(":")
          type = parameter.type
          [([name, type.cheap? ? EVERY_CALLER : costly] unless type.anything?),
           (["the calls of #{name}", CROSSING] if type.wraps?)]
        end
      end

      def block(declared) = declared ? [["the calls of the block", CROSSING]] : []

      def result(type)
        [(["the result", why(:result)] unless type.anything?), (["the calls of the result", CROSSING] if type.wraps?)]
      end

      def raises(contract) = contract.raises && ["raises:", why(:raises)]

      def state
        declared = State.of(@terms.owner)
        invariants = @terms.initializer? || @terms.public? ? declared.invariants : []
        declared.var_types.map { |field, _| "the var_type of #{field}" } + invariants.map { "the invariant #{_1.text}" }
      end

      def line(condition) = condition.block.source_location&.at(1)

      def why(claim)
        return if spared.include?(claim)
        return UNPROVED_CALLERS if shown.include?(claim)

        @result.proved? ? UNENFORCED : UNPROVED
      end
    end
  end
end
