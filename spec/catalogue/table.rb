# frozen_string_literal: true

module Catalogue
  # The grades of a run, as the documentation shows them. Each is a key, whether inputs were pinned, and a grade.
  class Table
    GENERATED = /(?<=<!-- begin generated -->\n).*(?=<!-- end generated -->)/m

    # The keys that a page lists.
    def self.keys_in(page)
      File.read(page, encoding: "UTF-8")[GENERATED].lines.grep(/\A\| `/).flat_map do |row|
        owner, *names = row.scan(/`(.+?)`/).flatten
        names.map { |name| "#{owner}#{name.gsub("\\|", "|")}" }
      end
    end

    def initialize(grades) = @grades = grades

    def summary
      @grades.group_by { |_, pinned| pinned }.map do |pinned, grades|
        counts = { wrong: 0 }.merge(grades.map(&:last).tally).sort
        "#{grades.size} #{pinned ? "pinned" : "constant"} examples: #{counts.map { _1.reverse.join(" ") }.join(", ")}"
      end
    end

    def write(page, usage)
      lines = ["#{by_key.size} methods, on Ruby #{RUBY_VERSION}.", "", *summary.map { |line| "- #{line}" }, "",
               usage, "",
               "| Owner | Exact | Partly exact | Loose or unknown |", "| --- | --- | --- | --- |", *rows, ""]
      File.write(page, File.read(page, encoding: "UTF-8").sub(GENERATED) { lines.join("\n") })
    end

    private

    def by_key = @grades.reject { |_, pinned| pinned }.group_by(&:first).transform_values { |all| all.map(&:last) }

    def rows
      by_key.sort.group_by { |key, _| key[/\A.+?[#.]/] }.map do |owner, methods|
        columns = methods.group_by { |_, grades| [grades.all?(:exact), grades.any?(:exact), true].index(true) }
        cells = Array.new(3) { |at| columns.fetch(at, []).map { |key, _| "`#{key.delete_prefix(owner)}`" }.join(" ") }
        "| `#{owner}` | #{cells.map { |cell| cell.gsub("|", "\\|") }.join(" | ")} |"
      end
    end
  end
end
