# frozen_string_literal: true

module RTR
  # What becomes of a solver that cannot start. A command or a test fails; a running program is told once, and goes on.
  module Solver
    class << self
      def missing?(result) = result.code == "no-solver"

      def mention_failure(result)
        return if @mentioned || RTR.configuration.deferred? || !missing?(result)

        @mentioned = true
        RTR.configuration.warn("rtr: #{result.reason}. Methods that need it stay checked.")
      end
    end
  end
end
