# frozen_string_literal: true

require_relative "../missing_extend"

module RTR
  module CLI
    # What to try after a common slip. Each is a line to add to a message, or nil.
    module Hints
      # Taken before the program is loaded, since a Rails application loads Bundler for itself, perhaps too late.
      BUNDLED = !defined?(::Bundler).nil?
      private_constant :BUNDLED

      class << self
        def for_error(error, paths) = LoadError === error ? for_bundle(paths) : for_annotation(error)

        # For a command that did not get as far as the tests.
        def for_tests(words, paths)
          return line("no shell reads the command, so leave out the quotes around it") if words.first.include?(" ")

          for_bundle(paths) unless words.first == "bundle"
        end

        # `name` is no file, and may have been meant as the command that runs the tests.
        def for_path(name, command)
          programs = ENV.fetch("PATH", "").split(File::PATH_SEPARATOR).map { |directory| File.join(directory, name) }
          return if programs.none? { |path| File.file?(path) && File.executable?(path) }

          line("a command goes after `--`, as in `rtr #{command} -- #{name}`")
        end

        def for_command(name)
          return line("to verify it, run `rtr verify #{name}`") if File.exist?(name)

          require "did_you_mean"
          DidYouMean::SpellChecker.new(dictionary: COMMANDS).correct(name).first&.then { line("try `rtr #{_1}`") }
        end

        def for_recording = line("`rtr record -- rspec` makes one")

        private

        def for_bundle(paths)
          line("there is a Gemfile here, so try `bundle exec rtr`") if !BUNDLED && File.file?(paths.expand("Gemfile"))
        end

        def for_annotation(error) = MissingExtend.hint(error)&.then { |text| line(text) }

        def line(text) = "\n  hint: #{text}"
      end
    end
  end
end
