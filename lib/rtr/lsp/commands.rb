# frozen_string_literal: true

require "json"
require "rbconfig"
require_relative "../recorder/definitions"

module RTR
  module LSP
    # What other `rtr` commands say of one method. Each runs in a process of its own, on the files as they are saved.
    class Commands
      EXECUTABLE = File.expand_path("../../../exe/rtr", __dir__)
      TYPE = /^RTR\.type ([[:word:]:]+), (?::"?(\S+?)"?|'self\.(\S+)'), '(.*)'/
      private_constant :EXECUTABLE, :TYPE

      # The subject of each `def`, by its line.
      def self.subjects_in(document)
        Recorder::Definitions.in(document.lines.join("\n")).to_h do |found|
          owner = found.path.empty? ? "Object" : found.path.join("::")
          [found.line, "#{owner}#{found.singleton ? "." : "#"}#{found.name}"]
        end
      rescue SyntaxError, ArgumentError
        {}
      end

      # `loading` are the flags that say how the project is loaded.
      def initialize(root, loading)
        @root = root
        @loading = loading
        @running = {}
        forget
      end

      def forget = @outputs = {}

      def recorded(subject) = signatures(remembered("contracts", "--format", "rtr"), subject)

      def inferred(subject, path) = signatures(remembered("profile", "--format", "rtr", path), subject)

      # The lines of a comment, of which there are none if no contract could be proved.
      def suggestion(subject)
        found = JSON.parse(run("suggest", "--format", "json", "--only", subject, *@loading)).fetch("suggestions")
        found.select { |each| each["subject"] == subject }.flat_map { |each| each["comments"] }
      rescue JSON::ParserError
        []
      end

      def stop
        @running.dup.each_key { |pid| Process.kill(:KILL, -pid) }
      rescue Errno::ESRCH
        nil
      end

      private

      def signatures(output, subject)
        output.scan(TYPE).filter_map do |owner, instance, singleton, signature|
          own = (instance ? "#{owner}##{instance}" : "#{owner}.#{singleton}") == subject
          signature if own
        end
      end

      def remembered(*arguments) = @outputs[arguments] ||= run(*arguments)

      def run(*arguments)
        settings = { chdir: @root, in: File::NULL, err: File::NULL, pgroup: true }
        IO.popen([RbConfig.ruby, EXECUTABLE, *arguments], **settings) do |io|
          @running[io.pid] = true
          io.read.force_encoding(Encoding::UTF_8).scrub
        ensure
          @running.delete(io.pid)
        end
      end
    end
  end
end
