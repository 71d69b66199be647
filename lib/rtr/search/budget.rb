# frozen_string_literal: true

module RTR
  class Search
    # How far one campaign goes. The counts decide, and the clock is only a backstop.
    #
    # `methods_read` bounds its Reach, `head_start` skips the first and smallest inputs, and `share`
    # is the part of the subject's time limit that it may use. One that is `thorough` follows a brief one, and learns
    # as it goes.
    Budget = Struct.new(:runs, :methods_read, :head_start, :share, :thorough, :seconds, keyword_init: true) do
      def within(limit, spent = 0) = Budget.new(**to_h, runs: runs - spent, seconds: [limit * share, 0.05].max)

      # Seconds on the wall clock for one run, of which the first may have much to load, and for a whole search.
      def silence = (seconds * 2).clamp(0.25, 2)

      # Seconds on the processor. Inputs that are `costly` to make get more.
      def allowance(costly) = seconds + (costly ? extra : 0)

      def extra = (seconds * 2).clamp(0.3, thorough ? 1.5 : 0.6)

      def longest = seconds + silence
    end

    # At a first call, and before a slow proof.
    Budget::BRIEF = Budget.new(runs: 100, methods_read: 16, head_start: 0, share: 0.02).freeze
    Budget::FULL = Budget.new(runs: 1500, methods_read: 16, head_start: 0, share: 0.2, thorough: true).freeze
    # For a counterexample whose records are valid, in place of one that has been found.
    Budget::VALID = Budget.new(runs: 30, methods_read: 16, head_start: 0, share: 0.06).freeze
    Budget::AUDIT = Budget.new(runs: 40, methods_read: 4, head_start: 6, share: 0.2).freeze
  end
end
