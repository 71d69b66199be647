# frozen_string_literal: true

require_relative "../profiler"
require_relative "profile_options"
require_relative "profile_report"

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

        profile = profiler(options).profile
        ProfileReport.new(profile).print(options.format, @out, $stderr)
        return TROUBLE if profile[:problems].any?

        profile[:errors].empty? ? SUCCESS : FINDINGS
      rescue Error => e
        raise Problem, e.message
      end

      private

      def profiler(options)
        Profiler.new(options.files, load_path: options.load_path, libraries: options.libraries,
                                    signatures: options.signatures, recordings: recordings(options.recordings))
      end

      def recordings(files)
        return "" if files.empty?

        require_relative "../recorder"
        Recorder::Recording.load(*files).to_rbs
      end
    end
  end
end
