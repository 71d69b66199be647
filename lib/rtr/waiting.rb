# frozen_string_literal: true

module RTR
  # Says what is being verified, once a wait has grown long enough to puzzle whoever is waiting.
  module Waiting
    FIRST_SECONDS = 1
    LATER_SECONDS = 10
    private_constant :FIRST_SECONDS, :LATER_SECONDS

    @due = nil

    class << self
      # One wait may take in many verifications. It is `quiet` if something else shows their progress.
      def during(quiet: false)
        return yield if @due

        begin
          @due = quiet ? Float::INFINITY : VM::Clock.seconds + FIRST_SECONDS
          yield
        ensure
          @due = nil
        end
      end

      def working_on(subject)
        return unless @due&.then { |due| VM::Clock.seconds > due }

        @due = VM::Clock.seconds + LATER_SECONDS
        $stderr.puts "rtr: verifying #{subject.label}..." # rubocop:disable Style/StderrPuts -- a warning may be made to raise.
      rescue IOError, SystemCallError
        nil
      end
    end
  end
end
