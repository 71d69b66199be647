# frozen_string_literal: true

# Measures the gem against its targets. Each figure comes from a fresh process, and both sides of a ratio from this run.

require "etc"
require_relative "groups"

unknown = ARGV - Bench::GROUPS.keys
abort "No such group: #{unknown.join(", ")}. There are #{Bench::GROUPS.keys.join(", ")}." unless unknown.empty?

puts "#{RUBY_DESCRIPTION}, #{Etc.nprocessors} cores"
Bench::GROUPS.each do |name, group|
  next unless ARGV.empty? || ARGV.include?(name)

  puts "", name
  group.measure
end
