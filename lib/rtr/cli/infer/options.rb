# frozen_string_literal: true

require "optparse"
require_relative "../problem"

module RTR
  module CLI
    class Infer
      # The arguments of `rtr infer`.
      class Options
        BANNER = <<~TEXT
          Usage: rtr infer [options] PATH...

          Loads the files (a directory means every .rb file in it), and infers specs of their unannotated methods.
          Exits 0 if it finds no bug, 1 if it does, and 2 on bad usage or bad input.

        TEXT

        # Unless told otherwise, methods share this many seconds, and each gets a budget within the range.
        SHARED_SECONDS = 120.0
        BUDGETS = (2.0..15.0)
        private_constant :SHARED_SECONDS, :BUDGETS

        attr_reader :paths, :load_path, :libraries, :format, :jobs

        def initialize(arguments)
          @load_path = []
          @libraries = []
          @patterns = []
          @format = :text
          @jobs = 1
          @seconds = nil
          @help = false
          @paths = parser.parse(arguments)
          raise Problem, "nothing to infer: name a file or a directory" if @paths.empty? && !help?
        rescue OptionParser::ParseError => e
          raise Problem, "#{e.message}\n`rtr infer --help` lists the options."
        end

        def help? = @help

        def help = parser.help

        def seconds(methods) = @seconds || (SHARED_SECONDS / methods).clamp(BUDGETS).round(1)

        def selects?(label) = @patterns.empty? || @patterns.any? { |pattern| pattern.match?(label) }

        private

        def parser
          @parser ||= OptionParser.new(BANNER, 22, "  ") do |parser|
            parser.version = VERSION
            loading(parser)
            working(parser)
            parser.on("-h", "--help", "show this") { @help = true }
          end
        end

        def loading(parser)
          parser.on("-I DIR", "add DIR to the load path") { |list| @load_path += list.split(File::PATH_SEPARATOR) }
          parser.on("-r LIB", "require a library first") { |library| @libraries << library }
          parser.on("--only PATTERN", "only methods whose name has this text; * matches anything") do |pattern|
            @patterns << Regexp.new(Regexp.escape(pattern).gsub("\\*", ".*"))
          end
          parser.on("--no-cache", "accepted, though specs are never kept from one run to the next")
        end

        def working(parser)
          parser.on("--format FORMAT", %i[text json rtr], "text (the default), json, or rtr for annotations") do |name|
            @format = name
          end
          parser.on("--jobs N", Integer, "work in N processes") { |count| @jobs = positive(count) }
          parser.on("--timeout SECONDS", Float, "the budget for each method") { |time| @seconds = positive(time) }
        end

        def positive(number)
          number.positive? && number.finite? ? number : raise(OptionParser::InvalidArgument, number.to_s)
        end
      end
    end
  end
end
