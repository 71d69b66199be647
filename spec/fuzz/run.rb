# frozen_string_literal: true

# Usage: ruby -Ilib spec/fuzz/run.rb FIRST_SEED COUNT [JOBS]. Exits 1 if any verdict is wrong.

require_relative "campaign"
require_relative "trial"

Fuzz::Campaign.run do |seed, alone|
  trial = Fuzz::Trial.new(seed, timeout: ENV.fetch("TIMEOUT", "0.3").to_f)
  verdict, complaint = trial.run
  puts "seed #{seed}: #{complaint || verdict}", trial.source if complaint || alone
  complaint ? :wrong : verdict
end
