# frozen_string_literal: true

module RTR
  class Guard
    # A second hidden name for a method whose calls are proved, by which its callees can tell that they are.
    #
    # The method runs under it only when its guard has admitted the call and the proof stands, and each proof has a
    # name of its own. So no other frame of the same code is trusted: not one from an alias that was made before the
    # annotation, one that went on after its arguments were refused, or one that began under an earlier proof.
    class Ticket
      # Given a Symbol's proc, each of these makes a call of the proc's choosing with no frame in between.
      PROC_CALLS = %i[call yield [] ===].freeze
      private_constant :PROC_CALLS

      # Nil if the method makes no call that would gain by it.
      def self.issue(guard, proof)
        return unless guard.own? && !guard.minds_its_name? && Native.method_kind(guard.original) == :def

        ticket = new(guard, proof)
        Check::Callers.add(ticket) if ticket.register
      end

      attr_reader :name

      def initialize(guard, proof)
        @guard = guard
        @proof = proof
        @name = Guard.next_name
      end

      def register
        sites = CallSites.new(@guard.original, callees)
        sites.any? && Native.issue_ticket(name, @guard.original, sites.outline) && @guard.copy_as(name)
      end

      # The next callee to see it asks whether it can be renewed.
      def expire = Native.expire_ticket(name)

      def renew
        clock = VM::Dependents.clock
        return false unless RTR.configuration.checks == :residual && @guard.current? && !@guard.shared?
        return false unless @proof.standing? && @proof.vouches?

        Native.validate_ticket(name, @proof.stamp)
        # Another thread may have changed something meanwhile.
        (clock == VM::Dependents.clock).tap { |settled| expire unless settled }
      end

      private

      # For each name at a call site, the name by which the callee asks. A proof passes over inert calls unchecked.
      def callees
        inert = RTR.configuration.inert.map { |call| call[/[^#.]*\z/].to_sym }
        names = @proof.callees - PROC_CALLS - inert
        names.to_h { |callee| [callee, callee] }.merge(names.include?(:initialize) ? { new: :initialize } : {})
      end
    end
  end
end
