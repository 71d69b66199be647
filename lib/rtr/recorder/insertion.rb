# frozen_string_literal: true

require_relative "../stored_file"
require_relative "definitions"

module RTR
  module Recorder
    # Writes annotations or YARD tags above the recorded methods of one file. It only ever adds lines.
    class Insertion
      BYTE_ORDER_MARK = "\xEF\xBB\xBF".b.freeze
      private_constant :BYTE_ORDER_MARK

      # `entries` are those of Recording#entries for this file, and `format` is :rtr or :yard.
      def initialize(path, entries, format)
        @path = path
        @entries = entries.group_by { |entry| entry[:name] }
        @format = format
      end

      # Gives how many methods it wrote above.
      def apply
        source = File.binread(@path)
        mark = source.start_with?(BYTE_ORDER_MARK) ? source.slice!(0, BYTE_ORDER_MARK.size) : ""
        lines = source.lines
        additions = additions(source, lines)
        additions.sort.reverse_each { |line, text| lines.insert(line - 1, text) }
        StoredFile.replace(@path, mark.b + lines.join) unless additions.empty?
        additions.size
      rescue SyntaxError, SystemCallError, ArgumentError => e
        raise Error, "#{@path}: #{StoredFile.describe(e).lines.first&.chomp}"
      end

      private

      def additions(source, lines)
        ending = source.match?(/\A.*\r$/) ? "\r\n" : "\n"
        Definitions.in(source.dup.force_encoding(Encoding::UTF_8)).each_with_object({}) do |definition, additions|
          indent = lines[definition.line - 1][/\A[ \t]*/]
          entry = entry_for(definition)
          next unless entry && indent.size == definition.column

          texts = @format == :yard ? tags(entry, definition, lines) : annotations(entry, definition)
          additions[definition.line] = texts.map { "#{indent}#{_1}#{ending}".b }.join unless texts.empty?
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

      def annotations(entry, definition)
        return [] if definition.annotated

        call = if definition.dsl
                 "type"
               else
                 "RTR.type #{definition.path.empty? ? "Object" : "self"}, #{name(definition)},"
               end
        entry[:signatures].map { |signature| "#{call} '#{signature}'" }
      end

      def name(definition)
        return "'self.#{definition.name}'" if definition.singleton && !definition.singleton_body

        definition.name.to_sym.inspect
      end

      def tags(entry, definition, lines)
        comments = lines.take(definition.line - 1).reverse_each.take_while { |line| line.match?(/\A\s*#/) }
        comments.any?(/@(param|return|overload)\b/) ? [] : entry[:tags].map { |tag| "# #{tag}" }
      end
    end
  end
end
