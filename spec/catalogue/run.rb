# frozen_string_literal: true

# Compares the models with Ruby, and exits 1 if one is wrong.
#
# CONSTANT and PINNED are how many examples each entry gets of either kind, on average. ONLY is a Regexp for the methods
# to try, and SEED picks other examples. VERBOSE shows those that are not exact. TABLE names a page to rewrite.

require "rtr"
require_relative "entry"
require_relative "table"
require_relative "workers"

$VERBOSE = nil
RTR.configure { |configuration| configuration.checks = :none }
constant = ENV.fetch("CONSTANT", "2").to_f
pinned = ENV.fetch("PINNED", "0.5").to_f
grading = ENV.key?("TABLE") || ENV.key?("VERBOSE")
entries = Catalogue::Entry.all.select { |entry| entry.key.match?(ENV.fetch("ONLY", "")) }

grades = Workers.map(entries, batch: 20) do |entry|
  random = Random.new(entry.template.sum + ENV.fetch("SEED", "0").to_i)
  plain, symbolic = [constant, pinned].map { |count| (count + random.rand).floor }
  examples = entry.examples([plain, symbolic].max, random)
  trials = { false => examples.first(plain), true => examples.select(&:pinnable?).sample(symbolic, random:) }
  trials.flat_map { |kind, chosen| chosen.product([kind]) }.map do |example, kind|
    grade, reason = example.judge(pinned: kind)
    grade = example.exact?(pinned: kind) ? :exact : :loose if grade == :allowed && grading
    shown = grade == :wrong || (grade != :exact && ENV.key?("VERBOSE"))
    puts "#{grade}#{" when pinned" if kind}: #{example} # #{reason || example.real}" if shown
    [entry.key, kind, grade]
  end
end.flatten(1)

table = Catalogue::Table.new(grades)
if ENV.key?("TABLE")
  usage = IO.popen([RbConfig.ruby, "-W0", File.join(__dir__, "usage.rb")], &:read)
  table.write(ENV.fetch("TABLE"), usage.chomp)
end
puts table.summary
exit(grades.none? { |*, grade| grade == :wrong })
