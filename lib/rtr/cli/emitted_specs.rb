# frozen_string_literal: true

require_relative "../stored_file"

module RTR
  module CLI
    # Writes each confirmed counterexample as a test, which fails until the method is mended.
    #
    # It is for Minitest in a directory that has `test` in its path, and for RSpec in any other.
    class EmittedSpecs
      HEADER = "# Written by `rtr verify --emit-specs`. Delete this line to keep the file from being written again."

      # `program` says how the code under test was loaded.
      def initialize(directory, paths, program)
        @directory = paths.expand(directory)
        @paths = paths
        @program = program
      end

      def write(results)
        texts(results).each { |path, text| save(path, text) }
      rescue SystemCallError => e
        raise Problem, "--emit-specs: #{@paths.show(@directory)}: #{StoredFile.describe(e)}"
      end

      # The text of each file, by its path.
      def texts(results)
        confirmed = results.select { |result| result.refuted? && result.counterexample&.confirmed }
        confirmed.group_by { |result| file_name(result.subject) }.to_h do |name, group|
          [File.join(@directory, name), [HEADER, "", *preamble, *group.map { example(_1) }].join("\n")]
        end
      end

      private

      def minitest? = (@paths.show(@directory).b.split("/") & %w[spec specs test tests]).last&.start_with?("test")

      # Subjects that differ only in punctuation share a file.
      def file_name(subject)
        words = subject.b.gsub(/(?<=[a-z0-9])(?=[A-Z])/, "_").downcase.scan(/[a-z0-9]+/)
        "#{["rtr", *words].join("_")[0, 120]}_#{minitest? ? "test" : "spec"}.rb"
      end

      def save(path, text)
        return StoredFile.replace(path, text) if !File.exist?(path) || File.binread(path).start_with?(HEADER)

        warn "rtr: #{@paths.show(path)} is left as it is, since it is not one that rtr wrote"
      end

      def preamble
        [*@program.load_path.reverse.map { |directory| "$LOAD_PATH.unshift #{near(directory)}" },
         *('ENV["RAILS_ENV"] ||= "test"' if @program.rails?), *('require "minitest/autorun"' if minitest?),
         'require "rtr/counterexamples"', "",
         "RTR::Counterexamples.tolerating do", *loads.map { "  #{_1}" }, "end"]
      end

      def loads
        [*@program.libraries.map { |name| "require #{name.start_with?(".", "/") ? near(name) : name.dump}" },
         *@program.files.map { |file| "#{file.end_with?(".rb") ? "require" : "load"} #{near(file)}" },
         *("RTR::Batch.load_rest" if @program.rails?)]
      end

      # Pathname adds a method to Object, so it waits until the program is loaded.
      def near(path)
        require "pathname"
        "File.expand_path(#{Pathname(@paths.expand(path)).relative_path_from(@directory).to_s.dump}, __dir__)"
      end

      # The call is the only part that is code. All that came from the program's text or values is quoted.
      def example(result)
        subject = Standard.utf8(result.subject).dump
        title = Standard.utf8("keeps its contract, where it was found that #{result.reason}").dump
        <<~RUBY

          #{minitest? ? "describe" : "RSpec.describe"} #{subject} do
            it #{title} do
              RTR::Counterexamples.check(#{subject}) { #{Standard.utf8(result.counterexample.ruby)} }
            end
          end
        RUBY
      end
    end
  end
end
