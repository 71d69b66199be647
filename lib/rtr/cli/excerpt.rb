# frozen_string_literal: true

require_relative "../stored_file"

module RTR
  module CLI
    # One line of source, cut into what comes before a mark, the marked part, and what comes after.
    class Excerpt
      # How many characters are kept on each side of the mark.
      CONTEXT = 60
      ELLIPSIS = "..."
      # East Asian scripts and emoji take two columns, and combining marks none.
      WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{1f300}-\u{1faff}]/

      # Excerpts come a file at a time, and there may be thousands from one.
      def self.lines_of(file)
        version = [file, File.mtime(file)]
        @latest = [version, StoredFile.source(file).lines(chomp: true)] if @latest&.first != version
        @latest.last
      rescue SystemCallError
        []
      end

      # Where the engine's text begins in the file's line. It is negative if the engine has kept bytes that Ruby skips.
      def self.shift(line, text)
        line.index(text.b.chomp) || (line.size - text.chomp.bytesize if !line.empty? && text.b.chomp.end_with?(line))
      end

      attr_reader :before, :marked, :after

      def initialize(place)
        line, shift = whole_line(place)
        from, to = place.values_at(:from, :to).map { |offset| [offset + shift, 0].max }
        before, marked, after = [0...from, from...to, to..].map { |bytes| printable(line.byteslice(bytes).to_s) }
        @before = clip(before.lstrip.reverse, CONTEXT).reverse
        @marked = clip(marked, 2 * CONTEXT)
        @after = @marked == marked ? clip(after.rstrip, CONTEXT) : ""
      end

      def indent = " " * columns(before)

      def underline(character) = character * [columns(marked), 1].max

      private

      # The text of an annotation is only the inside of its string. The file's line is easier to recognise.
      def whole_line(place)
        text = place.fetch(:text)
        line = Excerpt.lines_of(place[:file])[place[:line] - 1] if place[:line].positive?
        shift = line && Excerpt.shift(line, text)
        shift ? [line, shift] : [text, 0]
      end

      def clip(text, size) = text.size > size + ELLIPSIS.size ? "#{text[0, size]}#{ELLIPSIS}" : text

      def printable(bytes) = bytes.dup.force_encoding(Encoding::UTF_8).scrub.gsub(/[[:cntrl:]]/, " ")

      def columns(text) = text.size + text.scan(WIDE).size - text.scan(/\p{Mn}/).size
    end
  end
end
