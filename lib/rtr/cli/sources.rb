# frozen_string_literal: true

require_relative "../stored_file"
require_relative "exclusions"
require_relative "layout"
require_relative "paths"
require_relative "problem"

module RTR
  module CLI
    # The files that a command is about: those under its paths, or with none, the project's.
    class Sources
      TEST_DIRECTORIES = %w[spec specs test tests features].freeze
      CODE_DIRECTORIES = %w[lib app].freeze
      TEST_NAME = /\Atest_|_(?:spec|test)\.rb\z/
      TEST_TEXT = /^\s*(?:(?:RSpec\.)?describe\b|class .*<.*Test(?:Case)?\b|require.*(?:_helper|autorun)["'])/
      private_constant :TEST_DIRECTORIES, :CODE_DIRECTORIES, :TEST_NAME, :TEST_TEXT

      attr_reader :project, :exclusions

      def initialize(options, paths)
        @options = options
        @named = options.paths
        @paths = paths
        @exclusions = Exclusions.new(options.exclusions, paths)
        @project = Layout.new(paths.expand("."))
      end

      def named? = @named.any?

      def roots = @roots ||= named? ? @named.map { |name| readable(name) } : project.directories

      def files = @files ||= stages.flatten.uniq

      # The files in groups, in the order of loading. A file comes before those in the directory beside it.
      def stages
        @stages ||= roots.chunk { |root| File.directory?(root) }
                         .flat_map { |is_directory, run| is_directory ? run.flat_map { stages_in(_1) } : [kept(run)] }
      end

      def within(directories) = directories.flat_map { |directory| stages_in(directory) }.flatten

      def excluded_within(directories) = directories.flat_map { ruby_files(_1) }.select { exclusions.cover?(_1) }

      def entries = kept(project.entries)

      # Rails sets its own.
      def load_path
        layouts = named? ? roots.select { File.directory?(_1) }.map { layout_of(_1) } : [project]
        layouts.reject { |layout| layout.rails? && !named? }.flat_map(&:load_path).uniq
      end

      def include?(file) = (@known ||= (files + files.map { File.realpath(_1) }).to_h { [_1, true] }).key?(file)

      private

      def readable(name)
        path = @paths.expand(name)
        raise Problem, "#{name}: no such file or directory#{@options.hint_for(name)}" unless File.exist?(path)

        File.readable?(path) ? path : raise(Problem, "#{name}: permission denied")
      end

      # The project that a directory is the root of, or holds the code of.
      def layout_of(root)
        return project if project.load_path.include?(root)

        Layout.new(File.basename(root) == Layout::LIB ? File.dirname(root) : root)
      end

      def stages_in(root)
        files = kept(ruby_files(root).reject { |file| test?(file, root) })
        entries = layout_of(root).entries & files
        [entries, *(files - entries).group_by { |file| file.b.count("/") }.sort.map(&:last)]
      end

      def ruby_files(root) = Dir.glob("**/*.rb", base: root).map { File.join(root, _1) }.select { File.file?(_1) }

      def kept(files) = files.reject { |file| exclusions.cover?(file) }

      # A library may well have a test/ or an ab_test.rb of its own, so there the text decides.
      def test?(file, root)
        named, below = [@paths.show(File.join(root, "")), Paths.new(root).show(file)].map { |path| path.b.split("/") }
        return false if tests_first?(named)
        return true if tests_first?(named + below) && !project.include?(file)
        return false unless TEST_NAME.match?(below.last) || below.intersect?(TEST_DIRECTORIES)

        text = StoredFile.source(file)
        TEST_TEXT.match?(text) || !text.match?(/^\s*(?:class|module|RTR)\b/)
      end

      def tests_first?(names) = TEST_DIRECTORIES.include?((names & (TEST_DIRECTORIES + CODE_DIRECTORIES)).first)
    end
  end
end
