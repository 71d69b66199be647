# frozen_string_literal: true

require_relative "parser"
require_relative "problem"

module RTR
  module CLI
    # `rtr record`.
    class Record
      SUMMARY = "run a Ruby command, and record the types that its methods take and give"
      BANNER = <<~TEXT
        Usage: rtr record [options] -- COMMAND...

        Runs the command, and merges what it and its child processes call into a recording, for `rtr contracts`.
        The project's own files are recorded. Exits as the command does, or 2 if it cannot start
        or the recording cannot be written.

        Examples:
          rtr record -- rspec
          rtr record --out script.json -- ruby script.rb

      TEXT

      def initialize(out)
        @out = out
        @settings = {}
        @load_path = []
        @libraries = []
        @help = false
      end

      # Gives the exit status.
      def run(arguments)
        command = parser.order(arguments)
        return @out.puts(parser.help) || SUCCESS if @help
        raise Problem, "no command to record; try `rtr record -- rspec`" if command.empty?

        require_relative "../recorder/launcher"
        status = record(command)
        status.exitstatus || die_of(status.termsig)
      end

      private

      def record(command)
        subprocess = Subprocess.of(command, load_path: @load_path, libraries: @libraries, out: @out)
        Recorder::Launcher.new(Recorder::Settings.new(**@settings)).run(subprocess)
      rescue RTR::Error => e
        raise Problem, e.message
      end

      # Ruby keeps some signals for itself. For those this gives the status that a shell would.
      def die_of(signal)
        trap(signal, "SYSTEM_DEFAULT") unless signal == Signal.list["KILL"]
        Process.setrlimit(:CORE, 0)
        Process.kill(signal, Process.pid)
        128 + signal
      rescue ArgumentError
        128 + signal
      end

      def parser
        @parser ||= Parser.new("record", BANNER) do |parser|
          selecting(parser)
          parser.on("-I DIR", "add DIR to the command's load path") { @load_path << File.expand_path(_1) }
          parser.on("-r LIB", "have the command require a library first") { @libraries << _1 }
          parser.on("--no-cache", "has no effect here")
          parser.on("-h", "--help", "show this") { @help = true }
        end
      end

      def selecting(parser)
        parser.on("--out FILE", "the recording (default .rtr/contracts.json)") { @settings[:out] = _1 }
        parser.on("--include PATTERN", Array, "also record this gem or path; '*' is every gem") { add(:include, _1) }
        parser.on("--exclude PATTERN", Array, "do not record this gem or path") { add(:exclude, _1) }
        parser.on("--attributes", "also record calls of attr_* methods (slower)") { @settings[:attributes] = _1 }
      end

      def add(list, patterns) = (@settings[list] ||= []).concat(patterns.compact)
    end
  end
end
