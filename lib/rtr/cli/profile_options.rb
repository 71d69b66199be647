# frozen_string_literal: true

require_relative "common_options"

module RTR
  module CLI
    # The arguments of `rtr profile`.
    class ProfileOptions < CommonOptions
      BANNER = <<~TEXT
        Usage: rtr profile [options] [PATH...]

        Runs the files on types, and executes nothing. A directory means its .rb files, but for the tests.
        The default is the project here: a Rails application, a gem, or lib.
        Prints RBS, and on standard error the calls that can fail.
        Exits 0 if there are none, 1 if there are, and 2 on bad usage or a file that does not parse.

        Examples:
          rtr profile script.rb
          rtr profile --format json -I lib lib

      TEXT
      RECORDINGS = ".rtr/contracts.json"

      def initialize(arguments)
        @signatures = []
        @recordings = []
        super("profile", arguments)
      end

      def signatures = @signatures.empty? ? [Profiler::SIGNATURES] : @signatures

      def recordings = @recordings.empty? ? [RECORDINGS].select { |path| File.file?(path) } : @recordings

      private

      def existing(path) = File.exist?(path) ? path : raise(Problem, "#{path}: no such file or directory")

      def declare(parser)
        sources(parser)
        parser.choice("--format FORMAT", %i[text json rtr], "text (RBS, the default), json or rtr") { @format = _1 }
        parser.on("--no-cache", "accepted, as by every command; nothing is cached")
      end

      def sources(parser)
        parser.on("--sig DIR", "read RBS from DIR (default: sig)") { |path| @signatures << existing(path) }
        parser.on("--recordings FILE", "read recorded contracts (default: #{RECORDINGS})") do |path|
          @recordings << existing(path)
        end
      end
    end
  end
end
