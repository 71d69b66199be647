# frozen_string_literal: true

require_relative "../named_pipe"

module RTR
  module Observer
    # A named pipe on which any number of processes send plain data to one.
    class Pipe
      # The system keeps a write of up to 512 bytes in one piece, so each line is shorter, and names its sender.
      PIECE = 480
      private_constant :PIECE

      class << self
        # Gives the block's value, and all that was sent while it ran.
        def listen(path, &) = NamedPipe.listen(path, &).then { |value, lines| [value, assemble(lines)] }

        private

        def assemble(lines)
          partial = Hash.new { |texts, sender| texts[sender] = +"" }
          lines.filter_map do |line|
            sender, piece, last = line.split
            partial[sender] << piece
            Marshal.load(partial.delete(sender).unpack1("m0")) if last # rubocop:disable Security/MarshalLoad -- ours.
          end
        end
      end

      # It raises, and does not wait, if the listener has gone.
      def initialize(path)
        @io = File.new(path, File::WRONLY | File::NONBLOCK)
        @io.sync = true
      end

      def <<(message)
        sender = "#{Process.pid}.#{Thread.current.__id__}"
        *pieces, last = [Marshal.dump(message)].pack("m0").scan(/.{1,#{PIECE - 40}}/o)
        pieces.each { |piece| @io.write("#{sender} #{piece}\n") }
        @io.write("#{sender} #{last} .\n")
        self
      end
    end
  end
end
