# frozen_string_literal: true

require "zlib"

module RTR
  module Builder
    # Reads a file of a wheel whose hash is known, so of a small, deflated archive with no comment.
    # Ruby comes with no reader, and a gem for one would be loaded into every program that uses this one.
    class Zip
      # The sizes of the headers, without the names and such that follow them.
      TRAILER = 22
      ENTRY = 46
      LOCAL = 30

      def initialize(bytes)
        @bytes = bytes.b
      end

      def read(name)
        size, offset = entries.fetch(name)
        start = offset + LOCAL + @bytes.unpack("x26vv", offset:).sum
        Zlib::Inflate.new(-Zlib::MAX_WBITS).inflate(@bytes[start, size])
      end

      private

      def entries
        count, offset = @bytes[-TRAILER..].unpack("x10vx4V")
        Array.new(count) do
          size, *lengths, start = @bytes.unpack("x20Vx4vvvx8V", offset:)
          name = @bytes[offset + ENTRY, lengths.first]
          offset += ENTRY + lengths.sum
          [name, [size, start]]
        end.to_h
      end
    end
  end
end
