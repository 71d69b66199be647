# frozen_string_literal: true

require_relative "common_options"

module RTR
  module CLI
    # The arguments of `rtr profile`.
    class ProfileOptions < CommonOptions
      BANNER = <<~TEXT
        Usage: rtr profile [options] PATH...

        Runs the files on types (a directory means every .rb file in it), and executes nothing.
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

      def files
        raise Problem, "no files given\n`rtr profile --help` lists the options." if @paths.empty?

        @paths.flat_map { |path| files_in(existing(path)) }
      end

      def signatures = @signatures.empty? ? [Profiler::SIGNATURES] : @signatures

      def recordings = @recordings.empty? ? [RECORDINGS].select { |path| File.file?(path) } : @recordings

      private

      def existing(path) = File.exist?(path) ? path : raise(Problem, "#{path}: no such file or directory")

      def files_in(path)
        return [path] unless File.directory?(path)

        files = Dir.glob("**/*.rb", base: path).map { |name| File.join(path, name) }.select { |file| File.file?(file) }
        files.empty? ? raise(Problem, "#{path}: no Ruby files here") : files.sort
      end

      def declare(parser)
        sources(parser)
        parser.on("--format FORMAT", %i[text json rtr], "text (RBS, the default), json, or rtr (annotations)") do |name|
          @format = name
        end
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
