# frozen_string_literal: true

require_relative "../recorder"
require_relative "../recorder/insertion"

module RTR
  module CLI
    # Writes comments into a project's files, and says what it did.
    class Insertions
      def initialize(root, out)
        @root = root
        @out = out
      end

      # Each entry is as a Recorder::Insertion takes it, and has its `:file` too.
      def apply(entries, format)
        counts = entries.group_by { |entry| entry[:file] }.sort.map { |file, own| insert(file, own, format) }
        @out.puts summary(counts.sum, entries.size - counts.sum, format)
      end

      private

      def insert(file, entries, format)
        path = File.expand_path(file, @root)
        return 0 unless File.file?(path) && inside?(path)

        Recorder::Insertion.new(path, entries, format).apply
                           .tap { |count| @out.puts "#{file}: #{methods(count)}" if count.positive? }
      end

      def inside?(path)
        return true if File.realpath(path).start_with?(File.join(File.realpath(@root), ""))

        @out.puts "#{path}: left alone, since it is outside #{@root}"
        false
      end

      def summary(written, left, format)
        ["wrote #{format == :yard ? "YARD tags" : "`# @rtr` comments"} above #{methods(written)}",
         ("; left #{left} that have one, have changed, or have no `def` on a line of its own" if left.positive?)].join
      end

      def methods(count) = "#{count} method#{"s" unless count == 1}"
    end
  end
end
