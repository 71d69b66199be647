# frozen_string_literal: true

require_relative "compiled_text"

module RTR
  module VM
    # Finds the text that a method or block was compiled from, and never another.
    module Sources
      # The message completes "which ...".
      class Unreadable < StandardError; end

      # Compiled files are large, and only those in use are worth keeping.
      FILES_KEPT = 16
      # The longest text that the engine's parser takes.
      MOST_MEGABYTES = 2
      private_constant :FILES_KEPT, :MOST_MEGABYTES

      @ids = {}
      @sources = []
      @files = {}
      @whole_files = ObjectSpace::WeakMap.new

      class << self
        # The id of the source that holds the code. `captured` names the variables around a block.
        def locate(bytecode, captured = nil) = bytecode.source_id ||= search(bytecode, captured)

        def fetch(id) = @sources.fetch(id)

        def intern(file, first_line, text)
          source = { file:, first_line:, text: }
          @ids[source] ||= (@sources << source).size - 1
        end

        def evaluated?(bytecode) = bytecode.iseq.absolute_path.nil?

        private

        def search(bytecode, captured)
          lines = Scripts.lines(bytecode.iseq)
          lines ? from_memory(bytecode, lines, captured) : from_disk(bytecode, captured)
        end

        def from_memory(bytecode, lines, captured)
          starts = first_lines(bytecode, lines)
          # Joining and hashing a file for each of its methods would take quadratic time.
          return @whole_files[lines] if starts == [1] && @whole_files.key?(lines)

          path = bytecode.iseq.path
          text = utf8(loaded = lines.join)
          exact = starts.size == 1 && text.b == loaded.b
          start = exact ? starts.first : starts.find { CompiledText.new(text, path, _1).holds?(bytecode, captured) }
          raise Unreadable, problem(loaded, "cannot be found in the text that was evaluated") unless start

          intern(path, start, text).tap { |id| @whole_files[lines] = id if exact && start == 1 }
        end

        # Ruby does not say which line an evaluated string began at, so this lists those that could be right.
        def first_lines(bytecode, lines)
          line = bytecode.location.first
          return [1] if !evaluated?(bytecode) && lies_at?(bytecode, lines, line - 1)

          lines.each_index.select { |index| lies_at?(bytecode, lines, index) }.map { |index| line - index }
        end

        def lies_at?(bytecode, lines, index)
          line, column, end_line, end_column = bytecode.location
          last = lines[index + end_line - line]
          return false unless index >= 0 && last && last.bytesize >= end_column
          # A byte order mark shifts the columns of the first line.
          return true if index.zero? && lines.first.b.start_with?("\uFEFF".b)
          return last.b[0, end_column].end_with?("}", "end") unless bytecode.kind == :method

          lines[index].b[column, 3] == "def"
        end

        def from_disk(bytecode, captured)
          path = bytecode.iseq.absolute_path
          raise Unreadable, "has no source that can be read" unless path && File.file?(path)

          file = compiled(bytecode.iseq, utf8(stored = File.binread(path)))
          return intern(bytecode.iseq.path, 1, file.text) if file.holds?(bytecode, captured)

          raise Unreadable, problem(stored, "is no longer the code in #{bytecode.iseq.path}")
        rescue SystemCallError
          raise Unreadable, "has no source that can be read"
        end

        def compiled(iseq, text)
          kept = @files.delete(iseq.path)
          @files.shift if @files.size >= FILES_KEPT
          @files[iseq.path] = kept&.text == text ? kept : CompiledText.new(text, iseq.path, 1, iseq.absolute_path)
        end

        # Ruby allows any bytes in a comment and after `__END__`. They are masked, and the instructions compared.
        def utf8(text)
          raise Unreadable, "is in a file larger than #{MOST_MEGABYTES} MB" if text.bytesize > MOST_MEGABYTES << 20

          text.force_encoding(Encoding::UTF_8).scrub { |bytes| "_" * bytes.bytesize }
        end

        def problem(text, otherwise) = text.valid_encoding? ? otherwise : "is not written in UTF-8"
      end
    end
  end
end
