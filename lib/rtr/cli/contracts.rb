# frozen_string_literal: true

require_relative "exclusions"
require_relative "hints"
require_relative "parser"
require_relative "paths"
require_relative "problem"

module RTR
  module CLI
    # `rtr contracts`.
    class Contracts
      SUMMARY = "print recorded types as RBS, annotations, YARD or JSON"
      BANNER = <<~TEXT
        Usage: rtr contracts [options] [FILE...]

        Merges recordings (the default is .rtr/contracts.json) and prints them. With --insert, a Ruby file or a
        directory says where to write.
        Exits 0, or 1 if no recorded call fits a query, or 2 on bad usage or a recording that cannot be read.

        Examples:
          rtr contracts --format yard
          rtr contracts --query 'Shop#price(Integer)'

      TEXT

      def initialize(out)
        @out = out
        @options = {}
        @gems = []
        @excluded = []
      end

      # Gives the exit status.
      def run(arguments)
        paths = parse(arguments)
        return @out.puts(parser.help) || SUCCESS if @options[:help]

        require_relative "../recorder"
        with_recording(paths.empty? ? [Recorder::Settings.default_out] : paths)
      end

      private

      def with_recording(paths)
        recording = without_excluded(Recorder::Recording.load(*paths))
        return query(recording, @options[:query]) if @options[:query]

        $stderr.puts "rtr: no calls are recorded in #{paths.join(", ")}" if recording.empty? # rubocop:disable Style/StderrPuts
        @options[:insert] ? insert(recording) : print(recording)
        SUCCESS
      rescue Recorder::Error => e
        raise Problem, "#{Paths.new.show(e.message)}#{Hints.for_recording if paths.none? { File.exist?(_1) }}"
      end

      def without_excluded(recording)
        exclusions = Exclusions.new(@excluded, Paths.new)
        exclusions.any? ? recording.reject_files { |file| exclusions.cover?(file) } : recording
      end

      def print(recording)
        missing = (@gems - recording.gems).first
        raise Problem, "#{missing} is not recorded; there are: #{recording.gems.join(", ")}" if missing

        @out.write(recording.render(format || :rbs, gems: @gems))
      end

      def query(recording, text)
        answers = recording.query(text)
        if format == :json
          require "json"
          @out.puts JSON.pretty_generate({ version: 1, query: text, answers: answers.map(&:to_h) })
        else
          @out.puts(answers.empty? ? "no recorded call fits: #{text[/[^(]*/].strip} never ran" : answers)
        end
        answers.any?(&:fits) ? SUCCESS : FINDINGS
      end

      def insert(recording)
        raise Problem, "--insert writes --format rtr or yard" unless [nil, :rtr, :yard].include?(format)

        require_relative "insertions"
        root = Recorder::Settings.default_root
        entries = recording.entries.select { |entry| wanted?(File.expand_path(entry[:file], root), entry) }
        Insertions.new(root, @out).apply(entries.map { _1.merge(comments: comments(_1)) }, format || :rtr)
      end

      def wanted?(path, entry)
        @places.empty? ? !entry[:is_support] : @places.any? { path == _1 || path.start_with?(File.join(_1, "")) }
      end

      def comments(entry)
        format == :yard ? entry[:tags] : [*entry[:signatures], "recorded: true"].map { |text| "@rtr #{text}" }
      end

      def format = @options[:format].then { |name| name unless name == :text }

      def parse(arguments)
        paths = parser.parse(arguments, into: @options)
        raise Problem, "--query and --insert cannot be used together" if @options[:query] && @options[:insert]

        places, recordings = paths.partition { @options[:insert] && (_1.end_with?(".rb") || File.directory?(_1)) }
        @places = places.map { File.exist?(_1) ? File.expand_path(_1) : raise(Problem, "#{_1}: no such file") }
        recordings
      end

      def parser
        @parser ||= Parser.new("contracts", BANNER) do |parser|
          parser.choice("--format FORMAT", %i[rbs rtr yard json text], "rbs (the default), rtr, yard or json")
          parser.on("--query CALL", "the result types of such a call as 'Shop#price(Integer | Float, _)'")
          parser.on("--insert", "write annotations (or YARD tags) above the methods, in their files")
          parser.on("--gem NAME-VERSION", "print this version of a gem, and not the newest") { @gems << _1 }
          parser.on("--exclude PATTERN", "leave out a file, a directory or a glob") { @excluded << _1 }
          parser.on("-I DIR", "has no effect here")
          parser.on("-r LIB", "has no effect here")
          parser.on("--no-cache", "has no effect here")
          parser.on("-h", "--help", "show this")
        end
      end
    end
  end
end
