# frozen_string_literal: true

require_relative "probe"

# A loop that is unrolled, so that its own cost does not hide the call's.
module Calls
  ROUNDS = 50_000
  UNROLLED = 20

  # The same method as Clock's, with no annotation.
  class BareClock
    def tick(second) = second == 59 ? 0 : second + 1
  end

  # Each has call sites of its own, whose caches see one class.
  def self.loop_for(clock, rounds = ROUNDS)
    run = RubyVM::InstructionSequence.compile(<<~RUBY).eval
      lambda do |clock|
        round = 0
        while (round += 1) <= #{rounds}
          #{"clock.tick(7);" * UNROLLED}
        end
      end
    RUBY
    -> { run.call(clock) }
  end

  def self.best_time(calls) = Array.new(5) { Probe.milliseconds(&calls) }.min
end
