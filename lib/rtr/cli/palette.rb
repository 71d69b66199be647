# frozen_string_literal: true

module RTR
  module CLI
    # Colour, on a terminal that wants it.
    class Palette
      CODES = { proved: "1;32", refuted: "1;31", bounded: "1;36", unknown: "1;33", note: "1;34", bold: "1", faint: "2" }
              .freeze

      def self.terminal?(io) = io.tty? && ENV.fetch("TERM", nil) != "dumb"

      def initialize(io)
        @enabled = Palette.terminal?(io) && ENV.fetch("NO_COLOR", "").empty?
      end

      def paint(style, text) = @enabled ? "\e[#{CODES.fetch(style)}m#{text}\e[0m" : text
    end
  end
end
