# frozen_string_literal: true

module RTR
  # The installed solver. If it cannot start, a command or a test fails; a running program is told once, and goes on.
  module Solver
    class << self
      # Which Z3 it was built with. A checkout that is not built has none.
      def z3
        File.read(File.expand_path("solver/z3.txt", __dir__), encoding: "UTF-8").chomp
      rescue Errno::ENOENT
        nil
      end

      def missing?(result) = result.code == "no-solver"

      def mention_failure(result)
        return if @mentioned || RTR.configuration.deferred? || !missing?(result)

        @mentioned = true
        RTR.configuration.warn("rtr: #{result.reason}. Methods that need it stay checked.")
      end
    end
  end
end
