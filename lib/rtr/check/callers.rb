# frozen_string_literal: true

module RTR
  module Check
    # Tells a callee whether its caller is proved to give it arguments that fit. See Guard::Ticket.
    module Callers
      @tickets = ObjectSpace::WeakMap.new
      @distrusted = false

      class << self
        # Whether a callee is proved, and has costly checks of a kind that its caller's proof makes too.
        def trusted_by?(terms, result)
          unless result.proved? && terms.contracts.size == 1 && !terms.predicate? && terms.declaring_pres.empty?
            return false
          end

          return false if terms.allows_others?

          !terms.pres.empty? || !terms.signature(terms.contracts.first).cheap?
        end

        # `depth` counts the frames from the one that calls this to the one in question.
        def proved?(callee, depth) = Native.proved_caller?(callee, depth + 1) { |name| renew(name) }

        def add(ticket)
          ObjectSpace.define_finalizer(ticket, forgetter(ticket.name))
          @tickets[ticket.name] = ticket
        end

        def renew(name)
          return false if @distrusted && RTR.configuration.on_violation != :raise

          @tickets[name]&.renew || false
        end

        # Trusts no caller from now on: a value that failed its check was let through, and may be in any frame.
        def distrust_all
          @distrusted = true
          Native.expire_tickets
        end

        private

        def forgetter(name) = ->(_id) { Native.forget_ticket(name) }
      end
    end
  end
end
