# frozen_string_literal: true

module RTR
  # What becomes of a solver that cannot start. A command or a test fails; a running program is told once, and goes on.
  module Solver
    # As rust/smt/src/client.rs words it.
    FAILURE = /\A(?:was given up: )?\Kthe solver cannot start: .*/
    private_constant :FAILURE

    class << self
      # The complaint, if a result's reason or a finding's gap is one.
      def failure_in(reason) = reason&.scrub&.slice(FAILURE)

      def mention_failure(result)
        return if @mentioned || RTR.configuration.deferred? || !failure_in(result.reason)

        @mentioned = true
        RTR.configuration.warn("rtr: #{result.reason}. Methods that need it stay checked.")
      end
    end
  end
end
