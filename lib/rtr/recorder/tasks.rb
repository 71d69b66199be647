# frozen_string_literal: true

require "rake"
require_relative "../stored_file"

module RTR
  module Recorder
    # Defines `rtr:record` and `rtr:contracts`.
    module Tasks
      extend Rake::DSL

      class << self
        def record
          command = Settings.variable("CMD") || "rspec"
          status = Launcher.new(Settings.new).run(Subprocess.new([command]))
          return if status.success?

          $stderr.puts "rtr: `#{command}` failed (#{status})" # rubocop:disable Style/StderrPuts -- as in `complain`.
          exit(status.exitstatus || 1)
        end

        def contracts
          text = Recording.load(Settings.default_out).render(Settings.variable("FORMAT") || :rbs)
          out = Settings.variable("OUT")
          out ? StoredFile.replace(out, text) : ($stdout << text).flush
        end

        # The recorder is loaded only when a task runs.
        def run(name)
          require_relative "launcher"
          public_send(name)
        rescue RTR::Error, SystemCallError => e
          Recorder.complain(e)
          exit 2
        end
      end

      namespace :rtr do
        desc "Record the types that methods take and give while CMD runs (default: rspec)"
        task(:record) { run(:record) }

        desc "Print the recorded types; FORMAT=rbs|rtr|yard|json, OUT=file"
        task(:contracts) { run(:contracts) }
      end
    end
  end
end
