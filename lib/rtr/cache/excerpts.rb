# frozen_string_literal: true

module RTR
  class Cache
    # The part of a source that decides what one method or block means, so that edits elsewhere do not count.
    class Excerpts
      MAGIC_COMMENT = /\A[^"']*#.*(frozen.string.literal|coding|shareable.constant.value)/i
      HEREDOC = /<<[~-]?["'`[:word:]]/
      private_constant :MAGIC_COMMENT, :HEREDOC

      def initialize
        @sources = {}
      end

      def text(code)
        file, first_line, lines, magic = source(code[:source])
        from, to = code[:extent].values_at(:line, :end_line).map { |line| line - first_line }
        # Whether a name in a block is a variable depends on what comes before the block.
        from = 0 if code[:closure]
        text = lines[from..to].join
        text = lines[from..].join if text.match?(HEREDOC)
        [file, magic, (code[:extent][:line] if text.include?("__LINE__")), text].join("\0")
      end

      private

      def source(id)
        @sources[id] ||= begin
          source = VM::Sources.fetch(id)
          lines = source[:text].b.lines
          [source[:file].b, source[:first_line], lines, lines.grep(MAGIC_COMMENT).join]
        end
      end
    end
  end
end
