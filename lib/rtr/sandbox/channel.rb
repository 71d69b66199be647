# frozen_string_literal: true

module RTR
  module Sandbox
    # The pipe from a child to its parent. A frame is a byte for its kind, four for its size, and its contents.
    module Channel
      MESSAGE, MEMO, VALUE, STOPPED = "mkvs".bytes
      HEADER = 5
      # The reason if the child's end is closed with nothing said.
      SILENCE = "it ended its process"
      private_constant :MESSAGE, :MEMO, :VALUE, :STOPPED, :HEADER

      class << self
        def <<(message)
          Native::Sandbox.transmit(MESSAGE, Marshal.dump(message))
          self
        end

        def memo(key, value) = Native::Sandbox.transmit(MEMO, Marshal.dump([key, value]))

        def finish(value) = last(VALUE, Marshal.dump(value))

        def stop(reason) = last(STOPPED, reason)

        # All that the child sends. Given the messages so far, the block gives the seconds that are left.
        def receive(pipe, memos)
          outcome = Outcome.new([])
          buffer = String.new
          loop do
            chunk = read(pipe, yield(outcome.messages))
            return outcome if chunk && unpack(buffer << chunk, outcome, memos)
            next if chunk && yield(outcome.messages).positive?

            return outcome.tap { _1.stopped = chunk ? OUT_OF_TIME : SILENCE }
          end
        end

        private

        def last(kind, contents)
          Native::Sandbox.transmit(kind, contents)
          Native::Sandbox.leave
        end

        # Nil at the end. `IO#wait_readable` has to be required on Ruby 3.1.
        def read(pipe, seconds)
          IO.select([pipe], nil, nil, [seconds, 0].max) # rubocop:disable Lint/IncompatibleIoSelectWithFiberScheduler
          chunk = pipe.read_nonblock(1 << 16, exception: false)
          chunk == :wait_readable ? "" : chunk
        end

        # Takes the whole frames out of the buffer. True once it has met the last.
        def unpack(buffer, outcome, memos)
          offset = 0
          while (frame = frame_at(buffer, offset))
            kind, contents = frame
            return conclude(outcome, kind, contents) unless [MESSAGE, MEMO].include?(kind)

            kind == MEMO ? memos.store(*decode(contents)) : outcome.messages << decode(contents)
            offset += HEADER + contents.bytesize
          end
          buffer.replace(buffer.byteslice(offset..)) if offset.positive?
          false
        end

        def frame_at(buffer, offset)
          kind, size = buffer.unpack("CN", offset:)
          [kind, buffer.byteslice(offset + HEADER, size)] if size && offset + HEADER + size <= buffer.bytesize
        end

        def conclude(outcome, kind, contents)
          kind == VALUE ? outcome.value = decode(contents) : outcome.stopped = contents.force_encoding("UTF-8").scrub
          true
        end

        def decode(contents) = Marshal.load(contents) # rubocop:disable Security/MarshalLoad -- it is our own child's.
      end
    end
  end
end
