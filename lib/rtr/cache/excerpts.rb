# frozen_string_literal: true

module RTR
  class Cache
    # The part of a source that decides what one method or block means, so that edits elsewhere do not count.
    class Excerpts
      MAGIC_COMMENT = /\A[^"'#]*#.*(frozen.string.literal|coding|shareable.constant.value)/i
      HEREDOC = /<<[~-]?(?:(["'`])(.*?)\1|((?:\w|[^[:ascii:]])+))/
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
        text += heredocs(text, lines.drop(to + 1)) if text.include?("<<")
        [file, magic, (code[:extent][:line] if text.include?("__LINE__")), text].join("\0")
      end

      private

      # A heredoc may run on past the end of the code that it is in.
      def heredocs(text, later)
        tags = text.scan(HEREDOC).map { |_quote, quoted, bare| (quoted || bare).strip }
        later.take((later.rindex { |line| tags.include?(line.strip) } || -1) + 1).join
      end

      # A magic comment counts only above all code, so where each one is matters too.
      def magic(lines)
        last = lines.rindex { |line| line.match?(MAGIC_COMMENT) }
        last ? lines.take(last + 1).join : ""
      end

      def source(id)
        @sources[id] ||= begin
          source = VM::Sources.fetch(id)
          lines = source[:text].b.lines
          [source[:file].b, source[:first_line], lines, magic(lines)]
        end
      end
    end
  end
end
