# frozen_string_literal: true

require_relative "solver"
require_relative "version"
require_relative "cli/exits"
require_relative "cli/output"
require_relative "cli/problem"

module RTR
  # The `rtr` command.
  module CLI
    SUCCESS = 0
    FINDINGS = 1
    ERROR = 2
    INTERRUPTED = 130

    # Each is a class in cli/NAME.rb, which is loaded only when it is used.
    COMMANDS = %w[check suggest verify record contracts profile infer lsp].freeze

    class << self
      # Takes over the process: it never returns, and standard output is the report's alone from here on.
      def start(argv)
        assume_utf8
        arguments = argv.map { |argument| argument.dup.force_encoding(Encoding.default_external) }
        argv.clear
        Exits.finish(status_of { dispatch(arguments, Output.claim) })
      end

      # The block's exit status. Left alone, Ruby would exit 1 for an exception, which here means a refutation.
      def status_of
        yield
      rescue Interrupt
        INTERRUPTED
      rescue Errno::EPIPE, Problem::Reported
        ERROR
      rescue SystemExit => e
        Exits.held? ? complain("the program exited before the command was done (#{e.message})") : raise
      rescue StandardError, ScriptError, SystemStackError => e
        complain(describe(e))
      end

      def complain(message)
        $stderr.puts "rtr: #{message}" # rubocop:disable Style/StderrPuts -- `warn` is silent under -W0.
        ERROR
      rescue SystemCallError, IOError
        ERROR
      end

      # Each is an Ignores::Ignore, with what is wrong with it.
      def warn_of(stale, paths)
        stale.each { |ignore, problem| complain("#{paths.show(ignore.file)}:#{ignore.line}: #{problem}") }
      end

      # Under the C locale, as in many containers, a path that is not ASCII could not be joined to any other text.
      def assume_utf8
        verbose = $VERBOSE
        $VERBOSE = nil
        Encoding.default_external = Encoding::UTF_8 if Encoding.default_external == Encoding::US_ASCII
      ensure
        $VERBOSE = verbose
      end

      private

      def describe(error)
        return error.message if Problem === error
        if LoadError === error && error.message.include?("rtr/rtr")
          return "the verifier did not load (#{error.message}). In a checkout, run bin/setup."
        end

        "internal error: #{error.full_message(highlight: false)}"
      end

      def dispatch(arguments, out)
        case (name = arguments.shift)
        when "help" then return dispatch([*(arguments.first(1) - ["help"]), "--help"], out)
        when "-h", "--help" then out.puts(usage)
        when "-v", "--version" then out.puts("rtr #{VERSION}", *Solver.z3)
        when *COMMANDS then return command(name).new(out).run(arguments)
        else raise Problem, "#{name ? unknown(name) : "no command given"}\n\n#{usage}"
        end
        SUCCESS
      end

      def unknown(name)
        require_relative "cli/hints"
        "unknown command `#{name}`#{Hints.for_command(name)}"
      end

      def command(name)
        require_relative "cli/#{name}"
        const_get(name.capitalize, false)
      end

      def usage
        commands = COMMANDS.map { |name| "  #{name.ljust(10)}#{command(name)::SUMMARY}" }
        ["Usage: rtr COMMAND [options]", "", *commands, "", "`rtr help COMMAND` lists its options."].join("\n")
      end
    end
  end
end
