# frozen_string_literal: true

require "rtr"
require_relative "../catalogue/workers"

module Fuzz
  # Tries a program for each seed that ARGV asks for: FIRST_SEED COUNT [JOBS].
  module Campaign
    # The tally is printed after this many programs, with the seed to resume from.
    STAGE = 2000
    BATCH = 250
    # Past this many, the same few faults are only being found again.
    MOST_WRONG = 20
    # CPU seconds after which a program is taken to hang, and its process is ended.
    MOST_SECONDS = 120
    # Ruby's own collections took a fifth of the time, since its heap starts small.
    COLLECT_EVERY = 25

    class << self
      # The block is given a seed and whether it is the only one. It gives what came of it, or a list of such things.
      # The `expected` outcomes are tallied even if there are none. Exits 1 if any is `:wrong`.
      def run(expected = [], &)
        first, count, jobs = ARGV.map { |argument| Integer(argument) }
        prepare
        tally = [*expected, :wrong].to_h { |outcome| [outcome, 0] }
        (first...first + count).each_slice(STAGE) do |seeds|
          outcomes = Workers.map(seeds, jobs:, batch: BATCH, lost: method(:lost)) { |seed| try(seed, count == 1, &) }
          outcomes.flatten.tally(tally)
          report(first..seeds.last, tally)
          break if tally[:wrong] >= MOST_WRONG
        end
        exit tally[:wrong].zero?
      end

      private

      def prepare
        $VERBOSE = nil
        $stdout.sync = true
        RTR.configure { |configuration| configuration.checks = :none }
      end

      def try(seed, alone)
        GC.start(full_mark: false) if (seed % COLLECT_EVERY).zero?
        GC.disable
        limit_time
        yield seed, alone
      rescue StandardError, ScriptError => e
        puts "seed #{seed}: the test itself failed: #{e.full_message}"
        :wrong
      end

      def limit_time
        most = Process.getrlimit(:CPU).last
        spent = Process.clock_gettime(Process::CLOCK_PROCESS_CPUTIME_ID).ceil
        Process.setrlimit(:CPU, [spent + MOST_SECONDS, most].min, most)
      end

      def lost(seeds)
        puts "seeds #{seeds.first} to #{seeds.last}: their process crashed or hung"
        [:wrong, *[:lost] * seeds.size]
      end

      def report(seeds, tally)
        counts = tally.sort.map { |outcome, times| "#{times} #{outcome}" }
        puts "#{seeds.size} programs: #{counts.join(", ")} (next seed: #{seeds.last + 1})"
      end
    end
  end
end
