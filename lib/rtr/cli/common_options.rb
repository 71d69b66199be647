# frozen_string_literal: true

require_relative "parser"

module RTR
  module CLI
    # The arguments that the commands which read Ruby files share. A subclass has a BANNER, and `declare`s its own.
    class CommonOptions
      attr_reader :name, :paths, :load_path, :libraries, :exclusions, :format

      def initialize(name, arguments)
        @name = name
        @load_path = []
        @libraries = []
        @exclusions = []
        @patterns = []
        @format = :text
        @help = false
        @paths = parser.parse(arguments)
      end

      # The kinds of type that are to be taken as contracts.
      def borrowed = @borrowed ||= []

      def help? = @help

      def help = parser.help

      def selects?(label) = @patterns.empty? || @patterns.any? { |pattern| pattern.match?(label) }

      # What to add to the message that a path does not exist.
      def hint_for(_path) = nil

      private

      def parser
        @parser ||= Parser.new(name, self.class::BANNER) do |parser|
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
