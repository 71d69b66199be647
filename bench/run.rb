# frozen_string_literal: true

# Measures the gem. Each figure comes from a fresh process, and both sides of a ratio from this run.

require_relative "groups"

write = ARGV.delete("--write")
unknown = ARGV - Bench::GROUPS.keys
abort "No such group: #{unknown.join(", ")}. There are #{Bench::GROUPS.keys.join(", ")}." unless unknown.empty?

$stdout.sync = true
puts Bench::Page.machine
chosen = ARGV.empty? ? Bench::GROUPS : Bench::GROUPS.slice(*ARGV)
failed = chosen.reject do |name, group|
  heading = name.tr("_", " ").capitalize
  puts "", "## #{heading}", ""
  table = Bench::Page.table { group.measure }
  Bench::Page.write(heading, table) if write
  true
rescue SystemExit, StandardError => e
  # One group that fails does not cost the others.
  warn e.full_message unless SystemExit === e
end
abort "Not measured: #{failed.keys.join(", ")}" if failed.any?
