# frozen_string_literal: true

require_relative "../recorder"

module RTR
  module Recorder
    # Prepares for a command whose every Ruby process records itself.
    module Launcher
      LIBRARY = File.expand_path("../..", __dir__)
      # A child may set RUBYLIB for itself, so the whole path is better, but RUBYOPT cannot hold a space.
      OPTION = "-r#{"#{LIBRARY}/" unless LIBRARY.match?(/\s/)}rtr/recorder/auto".freeze
      private_constant :LIBRARY, :OPTION

      # Refuses a recording that cannot be added to before the command runs, and gives the command's environment.
      def self.prepare(settings)
        Recording.load.save(settings.out)
        # An installed gem may keep its extension apart from its lib.
        extension = File.dirname($LOAD_PATH.resolve_feature_path("rtr/rtr").last, 2)
        paths = Settings.list("RUBYLIB") | [LIBRARY, extension]
        settings.to_environment.merge("RUBYLIB" => paths.join(File::PATH_SEPARATOR),
                                      "RUBYOPT" => [OPTION, *Settings.variable("RUBYOPT")].join(" "))
      end
    end
  end
end
