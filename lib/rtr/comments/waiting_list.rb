# frozen_string_literal: true

module RTR
  module Comments
    # The signatures in a running class body whose methods are yet to be defined, in a hidden variable of the class.
    class WaitingList
      # It is for the first method that `lines` of `file` define. `declare` makes it a pending annotation.
      Entry = Struct.new(:file, :lines, :name, :declare)
      # Sorbet's `sig` defines these on its way to the next `def`.
      HOOKS = %i[method_added singleton_method_added].freeze
      private_constant :HOOKS

      class << self
        def open(home) = Native.slot(home, :rtr_comments) || Native.fill_slot(home, :rtr_comments, new)

        def defined(home, name) = Native.slot(home, :rtr_comments)&.defined(name)
      end

      def initialize
        @entries = []
      end

      # A body that is run again replaces what it left waiting.
      def expect(entries)
        places = entries.to_h { |entry| [[entry.file, entry.lines], true] }
        @entries = @entries.reject { |entry| places.key?([entry.file, entry.lines]) } + entries
      end

      def defined(name)
        return if @entries.empty?

        frames = caller_locations
        lines = Hash.new { |known, file| known[file] = frames.find { |frame| frame.path == file }&.lineno }
        take { |entry| entry.lines.cover?(lines[entry.file]) && (entry.name == name || !HOOKS.include?(name)) }
          .each { |entry| entry.declare.call }
      end

      # A `def` may have been in a branch that was not taken. Any other signature is now as stray as a last `type`.
      def close(file, lines)
        take { |entry| entry.file == file && lines.cover?(entry.lines.begin) }.reject(&:name).each { _1.declare.call }
      end

      private

      def take(&)
        taken, @entries = @entries.partition(&)
        taken
      end
    end
  end
end
