# frozen_string_literal: true

require_relative "excerpt"

module RTR
  module CLI
    # A part of one line of a file. `before` and `marked` are its text, so that columns can be counted in any unit.
    Span = Struct.new(:file, :line, :before, :marked) do
      # The code at fault, unless that is in a file that the block refuses. Then it is the subject's first line.
      def self.of(result)
        place = result.marks&.first&.fetch(:place)
        place && File.file?(place[:file]) && yield(place[:file]) ? at(place) : line(result.file, result.line)
      end

      # The text of an annotation is only the inside of its string or comment.
      def self.at(place)
        bytes = bytes_of(place[:file], place[:line])
        shift = Excerpt.shift(bytes, place[:text])
        return line(place[:file], place[:line]) unless shift && place[:to] > place[:from]

        from, to = place.values_at(:from, :to).map { |offset| [offset + shift, 0].max }
        new(place[:file], place[:line], text(bytes[0, from]), text(bytes[from...to]))
      end

      def self.line(file, line)
        new(file, [line, 1].max, *text(bytes_of(file, line)).rstrip.partition(/\S.*/).first(2))
      end

      def self.bytes_of(file, line) = Excerpt.lines_of(file)[[line, 1].max - 1] || "".b

      def self.text(bytes) = bytes.to_s.dup.force_encoding(Encoding::UTF_8).scrub
      private_class_method :bytes_of, :text

      # From 0, in the UTF-16 code units that editors and code scanning count.
      def columns = [before, before + marked].map { |text| text.encode(Encoding::UTF_16LE).bytesize / 2 }
    end
  end
end
