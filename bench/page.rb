# frozen_string_literal: true

require "etc"

module Bench
  # Prints figures beside their targets, and can put the figures alone in the tables of docs/performance.md.
  module Page
    PATH = File.expand_path("../docs/performance.md", __dir__)
    HEADER = ["| What | Measured | Notes |\n", "| --- | --- | --- |\n"].freeze
    MACHINE = /^Measured on .*$/

    class << self
      def machine
        processor = File.read("/proc/cpuinfo")[/^model name\s*: (.*)/, 1]
        system = File.read("/etc/os-release")[/^PRETTY_NAME="(.*)"/, 1]
        "Measured on Ruby #{RUBY_VERSION}, #{system}, #{Etc.nprocessors} cores of #{processor}."
      end

      # Returns the rows that the block reports, under their header.
      def table
        @lines = HEADER.dup
        yield
        @lines.join
      end

      def row(what, figure, unit, target = nil, notes = nil)
        measured = figure ? amount(figure, unit) : "not measured"
        @lines << "| #{[what, measured, notes].join(" | ")} |\n"
        against = " (#{figure > target ? "MISSES" : "meets"} #{amount(target, unit)})" if target && figure
        puts ["#{what}: #{measured}#{against}", notes].compact.join("; ")
      end

      # Replaces the first table after the group's heading.
      def write(heading, table)
        page = File.read(PATH)
        start = page.index(/^## #{heading}$/i) or abort "#{PATH} has no heading for #{heading}"
        File.write(PATH, page[...start].sub(MACHINE, machine) + page[start..].sub(/(?:^\|.*\n)+/) { table })
      end

      private

      def amount(figure, unit)
        digits = figure.abs >= 100 ? figure.round.to_s : format("%.3g", figure.round(3))
        ["x", "%"].include?(unit) ? "#{digits}#{unit}" : "#{digits} #{unit}".rstrip
      end
    end
  end
end
