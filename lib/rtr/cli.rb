# frozen_string_literal: true

require_relative "version"
require_relative "cli/problem"

module RTR
  # The `rtr` command.
  module CLI
    SUCCESS = 0
    FINDINGS = 1
    TROUBLE = 2
    INTERRUPTED = 130

    # Each is a class in cli/NAME.rb, which is loaded only when it is used.
    COMMANDS = %w[verify record contracts profile infer].freeze

    class << self
      # Takes over the process: it never returns, and standard output is the report's alone from here on.
      def start(argv)
        assume_utf8 if Encoding.default_external == Encoding::US_ASCII
        arguments = argv.map { |argument| argument.dup.force_encoding(Encoding.default_external) }
        argv.clear
        status = nil
        keep_exit_status { status }
        exit(status = run(arguments, claim_standard_output))
      end

      private

      def run(arguments, out)
        dispatch(arguments, out)
      rescue Problem => e
        complain(e.message)
      rescue Interrupt
        INTERRUPTED
      rescue Errno::EPIPE
        TROUBLE
      rescue StandardError, ScriptError, SystemStackError => e
        # Left alone, Ruby would exit 1, which here means a refutation.
        complain("internal error: #{e.full_message(highlight: false)}")
      end

      def complain(message)
        $stderr.puts "rtr: #{message}" # rubocop:disable Style/StderrPuts -- `warn` is silent under -W0.
        TROUBLE
      end

      def dispatch(arguments, out)
        case (name = arguments.shift)
        when "-h", "--help", "help" then out.puts(usage)
        when "-v", "--version" then out.puts("rtr #{VERSION}")
        when *COMMANDS then return command(name).new(out).run(arguments)
        else raise Problem, "#{name ? "unknown command `#{name}`" : "no command given"}\n\n#{usage}"
        end
        SUCCESS
      end

      def command(name)
        require_relative "cli/#{name}"
        const_get(name.capitalize, false)
      end

      def usage
        commands = COMMANDS.map { |name| "  #{name.ljust(10)}#{command(name)::SUMMARY}" }
        ["Usage: rtr COMMAND [options]", "", *commands, "", "`rtr COMMAND --help` lists its options."].join("\n")
      end

      # Under the C locale, as in many containers, a path that is not ASCII could not be joined to any other text.
      def assume_utf8
        verbose = $VERBOSE
        $VERBOSE = nil
        Encoding.default_external = Encoding::UTF_8
      ensure
        $VERBOSE = verbose
      end

      # What the loaded program and its subprocesses print goes to standard error instead.
      def claim_standard_output
        $stdout.dup.tap do |out|
          out.sync = true
          $stdout.reopen($stderr)
          $stdout.sync = true
        end
      end

      # The first hook runs last, after any of the loaded program's that would exit with a status of its own.
      def keep_exit_status
        pid = Process.pid
        at_exit { exit(yield) if yield && Process.pid == pid }
      end
    end
  end
end
