# frozen_string_literal: true

require_relative "paths"
require_relative "program"
require_relative "progress"
require_relative "test_options"
require_relative "test_run"

module RTR
  module CLI
    # `rtr suggest`.
    class Suggest
      SUMMARY = "write contracts for unannotated methods, each of them proved"
      BUDGET = { effort: 1.0, seconds: 10.0 }.freeze
      private_constant :BUDGET

      # Its arguments.
      class Options < TestOptions
        BANNER = <<~TEXT
          Usage: rtr suggest [options] [PATH...] [-- COMMAND...]

          Loads the files, and prints the contracts that it can prove. COMMAND runs the tests, from which it learns the
          types. Without one it takes them from .rtr/contracts.json, or else infers them.
          Exits 0, or 2 on bad usage or bad input.

          Examples:
            rtr suggest -- rspec
            rtr suggest --insert lib/shop.rb -- bin/rails test

        TEXT

        def initialize(arguments)
          @insert = false
          super("suggest", arguments)
        end

        def insert? = @insert

        private

        def declare(parser)
          super
          parser.on("--insert", "write them as comments, above the methods") { @insert = true }
          parser.choice("--format FORMAT", %i[text rtr json], "text (Ruby, the default) or json") { @format = _1 }
        end
      end

      def initialize(out)
        @out = out
        @paths = Paths.new
      end

      # Gives the exit status.
      def run(arguments)
        @options = Options.new(arguments)
        return @out.puts(@options.help) || SUCCESS if @options.help?

        @program = Program.new(@options, @paths)
        @tests = TestRun.new(@options, @program.sources, @paths)
        explaining { deliver(suggestions(recording)) }
        @program.complete? ? SUCCESS : ERROR
      end

      private

      def explaining
        require_relative "../recorder/launcher"
        yield
      rescue RTR::Error => e
        raise Problem, @paths.show(e.message)
      end

      def recording
        return recorded_tests if @options.command

        Recorder::Settings.default_out.then { |path| Recorder::Recording.load(path) if File.file?(path) }
      end

      def recorded_tests
        Dir.mktmpdir("rtr") do |directory|
          settings = Recorder::Settings.new(out: File.join(directory, "contracts.json"))
          Recorder::Launcher.new(settings).run(@tests.subprocess) { |recorded| @tests.observe(:samples, recorded) }
          Recorder::Recording.load(settings.out)
        end
      end

      def suggestions(recording)
        @program.load
        require_relative "../suggest"
        catalogue = RTR::Infer::Catalogue.new(@program.sources.files)
        drafts = drafts(targets(catalogue), catalogue, recording)
        fields = RTR::Suggest::Fields.new(catalogue, recording)
        found = RTR::Suggest.for(drafts, fields, Progress.new($stderr, drafts.size),
                                 samples: @tests.told(:sample), jobs: @options.jobs)
        warn "rtr: #{found.grep(RTR::Suggest::Suggestion).size} of #{drafts.size} methods have a suggestion"
        found
      end

      def targets(catalogue)
        named = catalogue.targets.select { |target| Replay::Names.of(target.home) == VM::Reflect.label(target.home) }
        @program.lacks("suggest", "the files define no unannotated method") if named.empty?

        named.select { |target| @options.selects?(target.label) }
             .tap { |selected| @program.lacks("suggest", "--only matches no method") if selected.empty? }
      end

      def drafts(targets, catalogue, recording)
        return targets.filter_map { |target| RTR::Suggest::Draft.recorded(target, recording) } if recording

        progress = Progress.new($stderr, targets.size)
        findings = RTR::Infer.findings(targets, catalogue, progress, budget: BUDGET, jobs: @options.jobs)
        targets.zip(findings).filter_map { |pair| RTR::Suggest::Draft.inferred(*pair) }
      end

      def deliver(found)
        return insert(found) if @options.insert?
        return @out.puts('require "rtr"', "", *found.map(&:ruby)) unless @options.format == :json

        require "json"
        @out.puts ::JSON.pretty_generate({ version: 1, suggestions: found.map { |each| described(each) } })
      end

      def described(suggestion)
        target = suggestion.target
        { subject: target.label, file: @paths.show(target.file), line: target.line, ruby: suggestion.ruby,
          comments: suggestion.comments.map { |text| "# #{text}" } }
      end

      def insert(found)
        require_relative "insertions"
        entries = found.group_by(&:target).map { |target, own| entry(target).merge(comments: own.flat_map(&:comments)) }
        Insertions.new(@paths.expand("."), @out).apply(entries, :rtr)
      end

      def entry(target)
        parameters = target.body.parameters.filter_map do |kind, name|
          [kind, name.name] if kind != :block && name&.match?(/\A[[:word:]]/)
        end
        { file: @paths.show(target.file), owner: VM::Reflect.label(target.home), singleton: target.singleton?,
          name: target.name.name, parameters: }
      end
    end
  end
end
