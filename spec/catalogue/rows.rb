# frozen_string_literal: true

# Compares each effect row with Ruby, and exits 1 if one is wrong.
#
# CALLS is how many calls a row gets at least. ONLY is a Regexp for the methods to try, and SEED picks other calls.

require "rtr"
require "tmpdir"
require_relative "rows/row"
require_relative "workers"

$VERBOSE = nil
RTR.configure { |configuration| configuration.checks = :none }
rows = Catalogue::Row.all.select { |row| row.available? && row.key.match?(ENV.fetch("ONLY", "")) }

# What the verifier makes of a call, which tests that it finds the row and applies it.
def grade(calls)
  example = (calls.find(&:returns?) || calls.first)&.example
  return unless example&.runs?

  grade, reason = example.judge(pinned: false)
  puts "#{grade}: #{example} # #{reason}" if grade == :wrong || (grade == :unknown && ENV.key?("VERBOSE"))
  grade
end

# What is wrong with the row, the number of calls, and the grade of one.
def check(row)
  calls = row.calls(ENV.fetch("CALLS", "30").to_i, Random.new(row.to_s.sum + ENV.fetch("SEED", "0").to_i))
  problems = calls.empty? ? ["no call fits it"] : calls.flat_map(&:problems)
  [problems.first(4).map { |problem| "wrong: #{row}: #{problem}" }, calls.size, grade(calls)]
end

problems, counts, grades = Dir.mktmpdir do |directory|
  Dir.chdir(directory)
  Dir.mkdir("directory")
  File.write("a.txt", "é\n")
  Workers.map(rows, batch: 40) { |row| check(row) }.transpose
end
puts problems.flatten
puts "#{rows.size} rows of #{rows.map(&:key).uniq.size} methods, on Ruby #{RUBY_VERSION}: #{counts.sum} calls, " \
     "#{problems.count(&:any?)} wrong, #{grades.count(:allowed)} followed by the verifier"
exit(problems.all?(&:empty?) && grades.none?(:wrong))
