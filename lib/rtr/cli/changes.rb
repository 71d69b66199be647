# frozen_string_literal: true

require "open3"
require_relative "problem"

module RTR
  module CLI
    # The lines that differ from where this branch left another, as git sees them. What is not committed counts too.
    class Changes
      HUNK = /^@@ -\S+ \+(\d+)(?:,(\d+))? @@/
      private_constant :HUNK

      def initialize(reference, paths)
        @paths = paths
        @base = git("merge-base", "--end-of-options", reference, "HEAD").strip
        @new = names("ls-files", "--others", "--exclude-standard")
        @ranges = names("diff", "--name-only", "--relative", @base).to_h { |file| [file, nil] }
      end

      def touch?(file, lines)
        return @new.include?(file) unless @ranges.key?(file)

        ranges(file).any? { |range| range.begin <= lines.end && lines.begin <= range.end }
      end

      private

      def names(command, *arguments) = git(command, "-z", *arguments).split("\0").map { |name| @paths.expand(name) }

      # Lines that were only deleted leave a range of the one before them.
      def ranges(file)
        @ranges[file] ||= begin
          difference = git("diff", "--unified=0", "--no-color", "--no-ext-diff", @base, "--", file)
          difference.b.scan(HUNK).map { |from, count| from.to_i..(from.to_i + [(count || 1).to_i - 1, 0].max) }
        end
      end

      def git(*arguments)
        output, complaint, status = Open3.capture3("git", *arguments, chdir: @paths.expand("."))
        status.success? ? output : raise(Problem, "--changed: #{complaint[/.+/] || "the two have no common commit"}")
      rescue SystemCallError => e
        raise Problem, "--changed needs git: #{e.message}"
      end
    end
  end
end
