# frozen_string_literal: true

require_relative "../stored_file"
require_relative "definitions"

module RTR
  module Recorder
    # Writes comments above the methods of one file. It only ever adds lines.
    class Insertion
      # What shows that a method has such a comment already.
      PRESENT = { rtr: /#\s*@rtr\s+(?!@|%\w+\s*=|invariant\b|def\b)/, yard: /@(param|return|overload)\b/ }.freeze
      private_constant :PRESENT

      # Each entry has the `:owner`, `:singleton`, `:name` and `:parameters` of a method, and its `:comments`.
      # `format` is :rtr or :yard.
      def initialize(path, entries, format)
        @path = path
        @entries = entries.group_by { |entry| entry[:name] }
        @format = format
      end

      # Gives how many methods it wrote above.
      def apply
        skipped, source = read
        lines = source.lines
        additions = additions(source, lines)
        additions.sort.reverse_each { |line, text| lines.insert(line - 1, text) }
        StoredFile.replace(@path, skipped + lines.join) unless additions.empty?
        additions.size
      rescue SyntaxError, SystemCallError, ArgumentError => e
        raise Error, "#{@path}: #{StoredFile.describe(e).lines.first&.chomp}"
      end

      private

      # The bytes that Ruby skips at the start of the file, which have to be written back, and the rest.
      def read = File.open(@path, StoredFile::TEXT) { |file| [file.pread(file.pos, 0).b, file.read.b] }

      # Of two definitions of one name, it is the last that runs.
      def last_definitions(source)
        Definitions.in(source.dup.force_encoding(Encoding::UTF_8)).reverse.uniq { [_1.path, _1.singleton, _1.name] }
      end

      def additions(source, lines)
        ending = source.match?(/\A.*\r$/) ? "\r\n" : "\n"
        last_definitions(source).each_with_object({}) do |definition, additions|
          indent = lines[definition.line - 1][/\A[ \t]*/]
          texts = entry_for(definition)&.fetch(:comments)
          next unless texts&.any? && indent.size == definition.column && !present?(definition, lines)

          additions[definition.line] = texts.map { |text| "#{indent}# #{text}#{ending}".b }.join
        end
      end

      # A `module_function` is written as an instance method, and may have been called only on its module.
      def entry_for(definition)
        owner = definition.path.empty? ? "Object" : definition.path.join("::")
        fitting = @entries.fetch(definition.name, []).select { _1[:owner] == owner && same_parameters?(_1, definition) }
        own = fitting.select { |entry| entry[:singleton] == definition.singleton }
        own = fitting if own.empty? && definition.module_function
        own.first if own.size == 1
      end

      # The parameters differ if the method has been edited since it was recorded.
      def same_parameters?(entry, definition)
        entry[:parameters].filter_map(&:last).sort == definition.parameters.sort
      end

      def present?(definition, lines)
        comments = lines.take(definition.line - 1).reverse_each.take_while { |line| line.match?(/\A\s*#/) }
        comments.any?(PRESENT.fetch(@format)) || (@format == :rtr && definition.annotated)
      end
    end
  end
end
