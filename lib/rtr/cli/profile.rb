# frozen_string_literal: true

require_relative "paths"
require_relative "profile_options"
require_relative "profile_report"
require_relative "sources"

module RTR
  module CLI
    # `rtr profile`.
    class Profile
      SUMMARY = "infer signatures and find errors, without running the code"

      def initialize(out)
        @out = out
      end

      # Gives the exit status.
      def run(arguments)
        options = ProfileOptions.new(arguments)
        return @out.puts(options.help) || SUCCESS if options.help?

        require_relative "../profiler"
        sources = Sources.new(options, Paths.new)
        profile = without_ignored(profile(options, sources), sources)
        ProfileReport.new(profile).print(options.format, @out, $stderr)
        return ERROR if profile[:problems].any?

        profile[:errors].empty? ? SUCCESS : FINDINGS
      end

      private

      # An excluded file is still followed where another requires it.
      def profile(options, sources)
        profile = Profiler.new(files(sources), load_path: options.load_path | sources.load_path,
                                               libraries: options.libraries, signatures: options.signatures,
                                               recording: recording(options.recordings)).profile
        profile.merge(profile.slice(:problems, :errors, :warnings).transform_values do |diagnostics|
          diagnostics.reject { |diagnostic| sources.exclusions.cover?(diagnostic.dig(:place, :file)) }
        end)
      rescue Error => e
        raise Problem, e.message
      end

      def without_ignored(profile, sources)
        require_relative "../ignores"
        ignores = Ignores.new
        kept = profile.slice(:errors, :warnings).transform_values do |diagnostics|
          diagnostics.reject { ignores.at(*_1[:place].values_at(:file, :line), Ignores::TYPE_ERROR, Ignores::ACCIDENT) }
        end
        CLI.warn_of(ignores.stale(sources.files) { _1.code == Ignores::TYPE_ERROR }, Paths.new)
        profile.merge(kept)
      end

      def files(sources)
        raise Problem, "nothing to profile: name a file or a directory" if sources.roots.empty?
        raise Problem, "nothing to profile: no Ruby files here" if sources.files.empty?

        sources.files
      end

      def recording(files)
        return if files.empty?

        require_relative "../recorder"
        Recorder::Recording.load(*files)
      end
    end
  end
end
