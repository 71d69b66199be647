# frozen_string_literal: true

require "optparse"
require_relative "problem"

module RTR
  module CLI
    # The arguments of `rtr profile`.
    class ProfileOptions
      BANNER = <<~TEXT
        Usage: rtr profile [options] PATH...

        Runs the files on types (a directory means every .rb file in it), and executes nothing.
        Prints RBS, and on standard error the calls that can fail.
        Exits 0 if there are none, 1 if there are, and 2 on bad usage or a file that does not parse.

      TEXT
      RECORDINGS = ".rtr/contracts.json"

      attr_reader :load_path, :libraries, :format

      def initialize(arguments)
        @load_path = []
        @libraries = []
        @signatures = []
        @recordings = []
        @format = :text
        @help = false
        @paths = parser.parse(arguments)
      rescue OptionParser::ParseError => e
        raise Problem, "#{e.message}\n`rtr profile --help` lists the options."
      end

      def help? = @help

      def help = parser.help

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

      def parser
        @parser ||= OptionParser.new(BANNER, 22, "  ") do |parser|
          parser.version = VERSION
          sources(parser)
          parser.on("--format FORMAT", %i[text json rtr],
                    "text (RBS, the default), json, or rtr (annotations)") do |format|
            @format = format
          end
          parser.on("--no-cache", "accepted, as by every command; nothing is cached")
          parser.on("-h", "--help", "show this") { @help = true }
        end
      end

      def sources(parser)
        parser.on("-I DIR", "find required source in DIR") { |list| @load_path += list.split(File::PATH_SEPARATOR) }
        parser.on("-r LIB", "require a library first") { |library| @libraries << library }
        parser.on("--sig DIR", "read RBS from DIR (default: sig)") { |path| @signatures << existing(path) }
        parser.on("--recordings FILE", "read recorded contracts (default: #{RECORDINGS})") do |path|
          @recordings << existing(path)
        end
      end
    end
  end
end
