# frozen_string_literal: true

# Usage: ruby -Ilib spec/differential/run.rb FIRST_SEED COUNT [JOBS]. Exits 1 if the engine rules out a real run.
# Each such program is shrunk, printed, and kept in the directory FOUND.

require "fileutils"
require_relative "../fuzz/campaign"
require_relative "trial"

RTR.configure { |configuration| configuration.timeout = ENV.fetch("TIMEOUT", "1").to_f }
found = ENV.fetch("FOUND", File.expand_path("../../tmp/fuzz/found", __dir__))

Fuzz::Campaign.run(%i[proved refuted unknown]) do |seed, alone|
  trial = Differential::Trial.new(seed)
  judgements = trial.run(all: alone)
  lines = judgements.map { |it| "# seed #{seed}, #{trial.kind}, #{it.mode}: #{it.verdict}: #{it.reason[0, 80]}" }
  wrong = judgements.find(&:wrong?)
  if wrong
    puts text = [*lines, trial.shrunk(wrong.mode)].join("\n")
    File.write(File.join(FileUtils.mkdir_p(found).first, "differential-#{seed}.rb"), text)
  elsif alone
    puts lines, trial.source
  end
  [*judgements.flat_map { |it| [:"false claims", it.verdict.to_sym] }, *(:wrong if wrong)]
end
