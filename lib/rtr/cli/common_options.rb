# frozen_string_literal: true

require "optparse"
require_relative "problem"

module RTR
  module CLI
    # The arguments that the commands which read Ruby files share. A subclass has a BANNER, and `declare`s its own.
    class CommonOptions
      attr_reader :paths, :load_path, :libraries, :exclusions, :format

      def initialize(command, arguments)
        @load_path = []
        @libraries = []
        @exclusions = []
        @patterns = []
        @format = :text
        @help = false
        @paths = parser.parse(arguments)
      rescue OptionParser::ParseError => e
        raise Problem, "#{e.message}\n`rtr #{command} --help` lists the options."
      end

      # The kinds of type that are to be taken as contracts.
      def borrowed = @borrowed ||= []

      def help? = @help

      def help = parser.help

      def selects?(label) = @patterns.empty? || @patterns.any? { |pattern| pattern.match?(label) }

      private

      def parser
        @parser ||= OptionParser.new(self.class::BANNER, 22, "  ") do |parser|
          parser.version = VERSION
          parser.on("-I DIR", "add DIR to the load path") { |list| @load_path += list.split(File::PATH_SEPARATOR) }
          parser.on("-r LIB", "require a library first") { |library| @libraries << library }
          parser.on("--exclude PATTERN", "leave out a file, a directory or a glob") { |place| @exclusions << place }
          declare(parser)
          parser.on("-h", "--help", "show this") { @help = true }
        end
      end

      def declare(_parser) = nil

      def selecting(parser)
        parser.on("--only PATTERN", "only methods whose name has this text; * matches anything") do |pattern|
          @patterns << Regexp.new(Regexp.escape(pattern).gsub("\\*", ".*"))
        end
      end
    end
  end
end
