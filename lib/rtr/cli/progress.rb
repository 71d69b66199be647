# frozen_string_literal: true

require_relative "palette"

module RTR
  module CLI
    # A bar that is on the terminal only while a subject is being verified.
    class Progress
      BAR_WIDTH = 20
      # A line that wraps cannot be erased.
      LABEL_WIDTH = 40
      ERASE = "\r\e[K"

      def initialize(io, total)
        @io = io if Palette.terminal?(io)
        @total = total
        @done = 0
      end

      def during(label)
        bar = ("=" * (BAR_WIDTH * @done / @total)).ljust(BAR_WIDTH)
        @io&.write("[#{bar}] #{@done}/#{@total} #{label[0, LABEL_WIDTH]}")
        yield
      ensure
        @done += 1
        @io&.write(ERASE)
      end
    end
  end
end
