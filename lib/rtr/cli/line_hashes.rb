# frozen_string_literal: true

module RTR
  module CLI
    # The `primaryLocationLineHash` of a line, which is the only fingerprint that GitHub reads.
    #
    # Its upload action works the value out too, and warns of any other. That is a polynomial in the hundred UTF-16
    # units from the line's start, blanks aside, with a count to tell equal ones apart.
    class LineHashes
      WINDOW = 100
      BASE = 37
      MASK = (1 << 64) - 1
      END_OF_FILE = 0xffff
      private_constant :WINDOW, :BASE, :MASK, :END_OF_FILE

      # The action hashes the file as it is stored, so this does not decode it.
      def self.of(file) = new(File.file?(file) && File.readable?(file) ? File.binread(file) : "")

      def initialize(bytes)
        text = bytes.dup.force_encoding(Encoding::UTF_8).scrub.gsub(/\r\n?/, "\n").delete(" \t")
        @units = text.encode(Encoding::UTF_16LE).unpack("v*") + [END_OF_FILE] + Array.new(WINDOW, 0)
        @starts = [0, *@units.each_index.select { |index| @units[index] == 10 }.map(&:succ)]
      end

      def [](line)
        windows = @starts.first(line).map { |start| @units[start, WINDOW] }
        sum = windows.last.reduce(0) { |total, unit| ((total * BASE) + unit) & MASK }
        "#{sum.to_s(16)}:#{windows.count(windows.last)}"
      end
    end
  end
end
