# frozen_string_literal: true

require "optparse"
require_relative "problem"

module RTR
  module CLI
    # The arguments of `rtr verify`.
    class Options
      BANNER = <<~TEXT
        Usage: rtr verify [options] [PATH...]

        Loads the files (a directory means every .rb file in it; the default is lib), and verifies every annotation.
        Exits 0 if nothing is refuted, 1 if something is, and 2 on bad usage or bad input.

      TEXT

      attr_reader :paths, :load_path, :libraries, :format, :dump

      def initialize(arguments)
        @load_path = []
        @libraries = []
        @patterns = []
        @format = :text
        @dump = nil
        @strict = @help = false
        @paths = parser.parse(arguments)
      rescue OptionParser::ParseError => e
        raise Problem, "#{e.message}\n`rtr verify --help` lists the options."
      end

      def strict? = @strict

      def help? = @help

      def help = parser.help

      def selects?(label) = @patterns.empty? || @patterns.any? { |pattern| pattern.match?(label) }

      private

      def parser
        @parser ||= OptionParser.new(BANNER, 22, "  ") do |parser|
          parser.version = VERSION
          loading(parser)
          reporting(parser)
          parser.on("-h", "--help", "show this") { @help = true }
        end
      end

      def loading(parser)
        parser.on("-I DIR", "add DIR to the load path") { |list| @load_path += list.split(File::PATH_SEPARATOR) }
        parser.on("-r LIB", "require a library first") { |library| @libraries << library }
        parser.on("--only PATTERN", "only subjects whose name has this text; * matches anything") do |pattern|
          @patterns << Regexp.new(Regexp.escape(pattern).gsub("\\*", ".*"))
        end
        parser.on("--no-cache", "reuse no verdict from an earlier run (none are kept yet)")
      end

      def reporting(parser)
        parser.on("--format FORMAT", %i[text json], "text (the default) or json") { |format| @format = format }
        parser.on("--strict", "exit 1 unless everything is proved") { @strict = true }
        parser.on("--dump STAGE", %i[ir smt], "also print each subject's ir or smt") { |stage| @dump = stage }
      end
    end
  end
end
