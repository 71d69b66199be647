# frozen_string_literal: true

# Measures the gem against its targets. Each figure comes from a fresh process, and both sides of a ratio from this run.

require_relative "groups"

write = ARGV.delete("--write")
unknown = ARGV - Bench::GROUPS.keys
abort "No such group: #{unknown.join(", ")}. There are #{Bench::GROUPS.keys.join(", ")}." unless unknown.empty?

$stdout.sync = true
puts Bench::Page.machine
Bench::GROUPS.each do |name, group|
  next unless ARGV.empty? || ARGV.include?(name)

  heading = name.tr("_", " ").capitalize
  puts "", "## #{heading}", ""
  table = Bench::Page.table { group.measure }
  Bench::Page.write(heading, table) if write
end
