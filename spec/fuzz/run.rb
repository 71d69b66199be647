# frozen_string_literal: true

# Usage: ruby -Ilib spec/fuzz/run.rb FIRST_SEED COUNT [JOBS]. Exits 1 if any verdict is wrong.

require "rtr"
require_relative "../catalogue/workers"
require_relative "trial"

first, count, jobs = ARGV.map { |argument| Integer(argument) }
$VERBOSE = nil
$stdout.sync = true
RTR.configure { |configuration| configuration.checks = :none }

outcomes = Workers.map((first...first + count).to_a, jobs:, batch: 50) do |seed|
  trial = Fuzz::Trial.new(seed, timeout: ENV.fetch("TIMEOUT", "0.3").to_f)
  verdict, complaint = trial.run
  puts "seed #{seed}: #{complaint || verdict}", trial.source if complaint || count == 1
  complaint ? :wrong : verdict
end
tally = { wrong: 0 }.merge(outcomes.tally)
puts "#{count} programs: #{tally.sort.map { |verdict, times| "#{times} #{verdict}" }.join(", ")}"
exit tally[:wrong].zero?
