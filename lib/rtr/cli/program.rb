# frozen_string_literal: true

require "rbconfig"
require_relative "problem"

module RTR
  module CLI
    # The user's files and libraries. Whatever goes wrong in loading them becomes one message with a place.
    class Program
      DEFAULT = "lib"
      RAILS = "config/environment.rb"
      # An error is placed at the innermost frame that is in none of these.
      PLUMBING = [File.expand_path("../..", __dir__), *RbConfig::CONFIG.values_at("rubylibdir", "vendordir")]
                 .compact.map { |directory| File.join(directory, "") }.push("<internal:").freeze

      def initialize(options, paths)
        @options = options
        @paths = paths
      end

      def load
        files
        $LOAD_PATH.unshift(*load_path.map { |directory| @paths.expand(directory) })
        load_verifier
        explaining(RAILS) { load_rails } if rails?
        libraries.each { |library| explaining("-r #{library}") { require library } }
        files.each { |file| explaining(@paths.show(file)) { load_file(file) } }
        explaining(RAILS) { Batch.load_rest }
      end

      def files = @files ||= roots.flat_map { |root| files_in(root) }

      def rails? = !environment.nil?

      def libraries = @options.libraries

      def load_path = default? && roots == [DEFAULT] ? [*@options.load_path, DEFAULT] : @options.load_path

      private

      def environment
        named = files + libraries.map { |library| @paths.expand("#{library.delete_suffix(".rb")}.rb") }
        named.find { |path| path.end_with?("/#{RAILS}") }
      end

      # The application's own `require "rtr"` will come too late to notice Rails.
      def load_rails
        boot = File.expand_path("../boot.rb", environment)
        require boot if File.file?(boot)
        require "rtr/rails" if File.file?(File.expand_path("../application.rb", environment))
      end

      def default? = @options.paths.empty? && @options.libraries.empty?

      def roots
        return @options.paths unless default?
        return [RAILS] if File.file?(@paths.expand(RAILS))
        return [DEFAULT] if File.directory?(DEFAULT)
        return [] if defined?(Registry) && Registry.subjects.any?

        raise Problem, "nothing to verify: name a file or a directory"
      end

      def files_in(root)
        path = @paths.expand(root)
        raise Problem, "#{root}: no such file or directory" unless File.exist?(path)
        raise Problem, "#{root}: permission denied" unless File.readable?(path)
        return [path] unless File.directory?(path)

        Dir.glob("**/*.rb", base: path).map { |name| File.join(path, name) }.select { |file| File.file?(file) }
      end

      def load_verifier
        require "rtr"
        Batch.prepare
      rescue LoadError => e
        raise Problem, "the verifier did not load (#{e.message}). In a checkout, run bin/setup."
      rescue ArgumentError => e
        raise Problem, e.message
      end

      # `require` skips a file that an earlier one has loaded, but takes only names that end in .rb.
      def load_file(file) = file.end_with?(".rb") ? require(file) : Kernel.load(file)

      def explaining(origin)
        yield
      rescue SignalException
        raise
      rescue AnnotationError, SyntaxError => e
        raise Problem, @paths.show(e.message.chomp)
      rescue SystemExit => e
        raise Problem, "#{place_of(e) || origin}: the program exited while it was being loaded"
      rescue Exception => e # rubocop:disable Lint/RescueException -- a file may raise anything.
        raise Problem, "#{place_of(e) || origin}: #{e.message.scrub[/.*/]} (#{e.class})"
      end

      def place_of(error)
        frames = Array(error.backtrace) - caller
        place = frames.find { |frame| !frame.start_with?(*PLUMBING) }
        @paths.show(place[/\A.*?:\d+/] || place) if place
      end
    end
  end
end
