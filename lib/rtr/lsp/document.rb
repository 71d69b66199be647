# frozen_string_literal: true

require "uri"
require_relative "../comments/outline"
require_relative "../stored_file"

module RTR
  module LSP
    # A file as it is saved, which verdicts are about, and as the editor has it. Its lines count from 1.
    class Document
      SIGNATURE = /@rtr\b|\A\s*(?:type|sig)\b|#:|@rbs\b/
      private_constant :SIGNATURE

      class << self
        def path_of(uri)
          URI.decode_www_form_component(uri.sub(%r{\Afile://[^/]*}, "").gsub("+", "%2B")) if uri.start_with?("file:")
        end

        def uri_of(path) = "file://#{path.b.gsub(%r{[^\w./~-]}) { |byte| format("%%%02X", byte.ord) }}".encode("UTF-8")

        def range(line, from, to = from)
          { start: { line: line - 1, character: from }, end: { line: line - 1, character: to } }
        end
      end

      attr_reader :uri, :path, :lines

      # With no `text` it is not open in the editor.
      def initialize(path, uri = Document.uri_of(path), text = nil)
        @path = path
        @uri = uri
        bytes = StoredFile.source(path)
        @saved = split(bytes.force_encoding(Encoding::UTF_8))
        @ending = bytes.b.match?(/\A.*\r$/) ? "\r\n" : "\n"
        edit(text)
      end

      def edit(text)
        @lines = text ? split(text) : @saved
        @text = text
        @outline = nil
      end

      def reread = Document.new(path, uri, @text)

      def edited? = !same?(lines, @saved)

      # Where a saved line is now, or nil if it is among those that have been edited.
      def line_now(line)
        return line if same?(lines.first(line), @saved.first(line))

        rest = @saved.drop(line - 1)
        lines.size - rest.size + 1 if same?(lines.last(rest.size), rest)
      end

      def outline = @outline ||= Comments::Outline.new(lines.join("\n"))

      # The first line of the comments and annotations just above a line.
      def top_of(line)
        line -= 1 while line > 1 && lines[line - 2]&.match?(Comments::Outline::PREAMBLE)
        line
      end

      # The line of the first signature above a method, or else its own.
      def contract_of(line) = (top_of(line)...line).find { |above| SIGNATURE.match?(lines[above - 1]) } || line

      # An edit that puts lines above `line`, with its indentation.
      def insertion(line, texts)
        indent = lines[line - 1].to_s[/\A\s*/]
        text = texts.map { |each| each.empty? ? @ending : "#{indent}#{each}#{@ending}" }.join
        { changes: { uri => [{ range: Document.range(line, 0), newText: text }] } }
      end

      def before(position)
        units = lines[position[:line]].to_s.encode(Encoding::UTF_16LE).byteslice(0, 2 * position[:character])
        units.encode(Encoding::UTF_8, invalid: :replace)
      end

      private

      def split(text) = text.scrub.lines(chomp: true)

      # The editor has decoded a file that is not in UTF-8, and we have not.
      def same?(some, others)
        some == others || (some.size == others.size && some.zip(others).all? { |one, other| alike?(one, other) })
      end

      def alike?(one, other) = one == other || (other.include?("\uFFFD") && one.delete("^ -~") == other.delete("^ -~"))
    end
  end
end
