# frozen_string_literal: true

require "rtr"
require_relative "../catalogue/workers"

module Fuzz
  # Tries a program for each seed that ARGV asks for: FIRST_SEED COUNT [JOBS].
  module Campaign
    # The block is given a seed and whether it is the only one. It gives what came of it, or a list of such things.
    # Exits 1 if any is `:wrong`.
    def self.run
      first, count, jobs = ARGV.map { |argument| Integer(argument) }
      $VERBOSE = nil
      $stdout.sync = true
      RTR.configure { |configuration| configuration.checks = :none }

      outcomes = Workers.map((first...first + count).to_a, jobs:, batch: 50) { |seed| yield seed, count == 1 }
      tally = { wrong: 0 }.merge(outcomes.flatten.tally)
      puts "#{count} programs: #{tally.sort.map { |outcome, times| "#{times} #{outcome}" }.join(", ")}"
      exit tally[:wrong].zero?
    end
  end
end
