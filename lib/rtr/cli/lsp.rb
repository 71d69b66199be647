# frozen_string_literal: true

require_relative "options"

module RTR
  module CLI
    # `rtr lsp`.
    class Lsp
      SUMMARY = "a language server, on standard input and output"
      HELP = <<~TEXT
        Usage: rtr lsp [options] [PATH...]

        Verifies the editor's project each time that a file is saved. It takes the paths of `rtr verify`, and its
        -I, -r, --exclude, --only, --rbs, --sorbet, --baseline, --strict, --no-audit and --no-cache.
      TEXT

      def initialize(out)
        @out = out
      end

      # Gives the exit status. Some editors pass --stdio unasked.
      def run(arguments)
        arguments -= ["--stdio"]
        return @out.puts(HELP) || SUCCESS if Options.new(arguments.dup).help?

        require_relative "../optional"
        Optional.load("language_server-protocol", "rtr lsp")
        require_relative "../lsp/server"
        RTR::LSP::Server.new($stdin, @out, arguments).run ? SUCCESS : FINDINGS
      rescue Error => e
        raise Problem, e.message
      end
    end
  end
end
