# frozen_string_literal: true

# Usage: ruby -Ilib spec/differential/run.rb FIRST_SEED COUNT [JOBS]. Exits 1 if the engine rules out a real run.

require_relative "../fuzz/campaign"
require_relative "trial"

RTR.configure { |configuration| configuration.timeout = ENV.fetch("TIMEOUT", "0.5").to_f }

Fuzz::Campaign.run do |seed, alone|
  trial = Differential::Trial.new(seed)
  judgements = trial.run
  wrong, = judgements.find { |_, (judgement, _)| judgement == :wrong }
  lines = judgements.map { |mode, (judgement, reason)| "# seed #{seed}, #{mode}: #{judgement}: #{reason[0, 80]}" }
  puts [*lines, wrong ? trial.shrunk(wrong) : trial.source].join("\n") if wrong || alone
  judgements.values.map(&:first)
end
