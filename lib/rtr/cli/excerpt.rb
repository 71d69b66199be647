# frozen_string_literal: true

module RTR
  module CLI
    # One line of source, cut into what comes before a mark, the marked part, and what comes after.
    class Excerpt
      # How many characters are kept on each side of the mark.
      CONTEXT = 60
      ELLIPSIS = "..."
      # East Asian scripts and emoji take two columns, and combining marks none.
      WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{1f300}-\u{1faff}]/

      attr_reader :before, :marked, :after

      def initialize(place)
        line, shift = whole_line(place)
        from, to = place.values_at(:from, :to).map { |offset| offset + shift }
        before, @marked, after = [0...from, from...to, to..].map { |bytes| printable(line.byteslice(bytes).to_s) }
        @before = before.lstrip.sub(/\A.{4,}(?=.{#{CONTEXT}}\z)/o, ELLIPSIS)
        @after = after.rstrip.sub(/(?<=\A.{#{CONTEXT}}).{4,}\z/o, ELLIPSIS)
      end

      def indent = " " * columns(before)

      def underline(character) = character * [columns(marked), 1].max

      private

      # The text of an annotation is only the inside of its string. The file's line is easier to recognise.
      def whole_line(place)
        text = place.fetch(:text)
        line = line_in_file(*place.values_at(:file, :line))
        shift = line&.index(text.b)
        shift ? [line, shift] : [text, 0]
      end

      def line_in_file(file, number)
        File.binread(file).lines(chomp: true)[number - 1] if number.positive? && File.file?(file)
      rescue SystemCallError
        nil
      end

      def printable(bytes) = bytes.dup.force_encoding(Encoding::UTF_8).scrub.gsub(/[[:cntrl:]]/, " ")

      def columns(text) = text.size + text.scan(WIDE).size - text.scan(/\p{Mn}/).size
    end
  end
end
