# frozen_string_literal: true

module RTR
  module Live
    # Plain data between a session and its host. It is not JSON, which would add methods to the host's Object.
    class Channel
      def initialize(reader, writer)
        @reader = reader.binmode
        @writer = writer.binmode.tap { |io| io.sync = true }
      end

      def to_io = @reader

      def tell(message) = @writer.write([(data = Marshal.dump(message)).bytesize].pack("N"), data)

      # Nil once the other side has gone.
      def hear
        size = @reader.read(4)&.unpack1("N")
        data = size && @reader.read(size)
        Marshal.load(data) if data && data.bytesize == size # rubocop:disable Security/MarshalLoad -- it is our own.
      end

      def close = [@writer, @reader].each(&:close)
    end
  end
end
