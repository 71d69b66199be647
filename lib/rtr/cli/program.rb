# frozen_string_literal: true

require_relative "../errors"
require_relative "autoloads"
require_relative "exits"
require_relative "load_failure"
require_relative "paths"
require_relative "problem"
require_relative "sources"

module RTR
  module CLI
    # Loads the user's libraries and files, as their project would. A file that fails is reported, and the rest go on.
    class Program
      ANNOTATION = /\b(?:RTR|RDL)\b|@rtr\b|^\s*(?:type|var_type|invariant|pre|post)[ (]+[^\s=]/
      UNDEFINED = %w[NameError NoMethodError].freeze
      private_constant :ANNOTATION, :UNDEFINED

      attr_reader :sources

      def initialize(options, paths)
        @options = options
        @paths = paths
        @sources = Sources.new(options, paths)
        @implied_path = @sources.load_path
        # From each file that was tried, in order, to its failure or nil.
        @outcomes = {}
        @autoloaded = []
        @environment = nil
      end

      # The block prepares for it, as Rake's `environment` task does.
      def load(&setup)
        prepare
        essential("the environment task", &setup) if setup
        boot(environment) { libraries.each { |library| essential("-r #{library}") { require library } } }
        load_files
        rails? ? skip_excluded : excuse_options
        load_application
        essential("--sorbet") { Typed::Sorbet.lend_all } if @options.borrowed.include?(:sorbet)
        failures.values.uniq(&:message).each { |failure| CLI.complain(failure.to_s) }
      end

      # Files that the tests loaded, and the project by itself does not. Any may need what only the tests have.
      def load_also(files)
        (files - @outcomes.keys).each { |file| LoadFailure.of(file, @paths) { require file } if file.end_with?(".rb") }
      end

      def complete? = failures.empty?

      def failures = @outcomes.compact

      # The result as it is to be reported.
      def admit(result)
        raise Problem, result.reason if Solver.missing?(result)
        return result if complete? || !UNDEFINED.include?(result.exception)

        result.dup.tap do |doubted|
          doubted.verdict = :unknown
          doubted.reason = "#{result.reason}, perhaps only because a file did not load"
          doubted.code = "undefined"
          doubted.help = "mend the file that did not load"
          doubted.counterexample = doubted.exception = nil
        end
      end

      # Requiring these, in order, loads the program again.
      def files = (@outcomes.keys - failures.keys).select { |place| File.file?(place) }

      # Ends a command that has nothing to work on. If a file did not load, that is the reason, and has been given.
      def lacks(job, reason)
        reason = "name a file or a directory" if sources.roots.empty? && libraries.empty? && !rails?
        complete? ? raise(Problem, "nothing to #{job}: #{reason}") : raise(Problem::Reported)
      end

      def rails? = !@environment.nil?

      def libraries = @options.libraries

      def load_path = @options.load_path.map { |directory| @paths.expand(directory) } | @implied_path

      private

      def project = sources.project

      def prepare
        require "rtr"
        Batch.prepare
        Exits.hold
        $LOAD_PATH.unshift(*load_path)
        RTR.configuration.rbs = true if @options.borrowed.include?(:rbs)
      rescue ArgumentError, Error => e
        raise Problem, @paths.show(e.message)
      end

      def environment
        named = sources.named? ? sources.files : project.entries
        named += libraries.map { |library| @paths.expand("#{library.delete_suffix(".rb")}.rb") }
        named.find { |path| path.end_with?("/#{Layout::RAILS}") }
      end

      # The application's own `require "rtr"` would come too late to notice Rails.
      def boot(environment)
        essential(Layout::RAILS) { load_rails(File.dirname(environment)) } if (@environment = environment)
        yield if block_given?
        @outcomes[environment] = essential(Layout::RAILS) { require environment } if environment
      end

      def load_rails(config)
        require "#{config}/boot.rb" if File.file?("#{config}/boot.rb")
        require "rtr/rails" if File.file?("#{config}/application.rb")
      end

      def load_files
        return load_sources if sources.named? || !project.loads_itself?

        load_gem unless rails?
      end

      # What a gem does not load by itself is an option, a template or a script, and is taken only for its annotations.
      def load_gem
        sources.entries.each { |entry| load_file(entry) }
        return load_sources unless complete?

        load_autoloaded
        load_stages(sources.stages.map { |stage| stage.select { |file| annotated?(file) } })
      end

      def load_sources
        load_stages(sources.stages)
        load_entries if sources.named? && !rails? && unmet.any? { |file| project.include?(file) }
      end

      # A part of a project may need the whole.
      def load_entries
        $LOAD_PATH.concat((@implied_path |= project.load_path) - $LOAD_PATH)
        project.rails? ? boot(project.entries.first) : (sources.entries - @outcomes.keys).each { load_file(_1) }
        load_autoloaded
        load_again
      end

      def load_stages(stages)
        stages.each do |stage|
          stage.each { |file| load_file(file) unless @outcomes.key?(file) }
          load_autoloaded
        end
        load_again
      end

      def load_autoloaded(files = sources.files)
        waiting = files - @outcomes.keys - $LOADED_FEATURES
        return if waiting.empty?

        Autoloads.new(waiting).each do |place, loader|
          @autoloaded << place
          attempt(place, &loader)
        end
      end

      # Files that do not require what they need may only have come in the wrong order.
      def load_again
        waiting = unmet.each { |file| load_file(file) if @outcomes[file].may_be_met? }
        load_again if unmet.size < waiting.size
      end

      # Eager loading stops at the first file that fails.
      def load_application
        return unless (failure = LoadFailure.of(Layout::RAILS, @paths) { Batch.load_rest })

        load_autoloaded(sources.within(project.directories))
        @outcomes[@paths.expand("app")] = failure
      end

      def skip_excluded
        return unless defined?(::Rails.autoloaders) && sources.exclusions.any?

        excluded = sources.excluded_within(project.directories)
        ::Rails.autoloaders.each { |loader| loader.do_not_eager_load(excluded) }
      end

      # `require` skips a file that an earlier one has loaded, but takes only names that end in .rb.
      def load_file(file) = attempt(file) { file.end_with?(".rb") ? require(file) : Kernel.load(file) }

      # A file that succeeds at the second try goes after what it was waiting for.
      def attempt(place, &)
        @outcomes.delete(place)
        @outcomes[place] = LoadFailure.of(place, @paths, &)
      end

      def essential(origin, &)
        LoadFailure.of(origin, @paths, &)&.then { |failure| raise Problem, "#{failure.message}#{failure.hint}" }
      end

      def unmet = failures.select { |place, failure| failure.unmet? && File.file?(place) }.keys

      def annotated?(file) = ANNOTATION.match?(StoredFile.source(file))

      # A gem autoloads its adapter for another library so that it can do without both.
      def excuse_options
        (unmet & @autoloaded).reject { |file| annotated?(file) }.each do |file|
          warn "rtr: #{@paths.show(file)} is left out: #{@outcomes.delete(file).message}"
        end
      end
    end
  end
end
