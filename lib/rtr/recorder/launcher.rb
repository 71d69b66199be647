# frozen_string_literal: true

require "tmpdir"
require_relative "../named_pipe"
require_relative "../recorder"
require_relative "../subprocess"

module RTR
  module Recorder
    # Runs a command whose every Ruby process records itself.
    class Launcher
      def initialize(settings)
        @settings = settings
      end

      # Takes a Subprocess, and gives its status, or what the block gives for the one that records.
      # A recording that cannot be added to is refused first. Raises if any process failed to write what it saw.
      def run(subprocess, &runner)
        Recording.load.save(@settings.out)
        outcome, failure = listening { |alarm| (runner || :run.to_proc).call(recording(subprocess, alarm)) }
        Recording.settle(@settings.out)
        failure ? raise(Error, "the recording may lack some calls: #{failure}") : outcome
      rescue SystemCallError => e
        raise Error, e.message
      end

      private

      def recording(subprocess, alarm)
        subprocess.with("rtr/recorder/auto", @settings.to_environment.merge(Settings::ALARM => alarm))
      end

      # Yields a named pipe. Gives the block's value, and the first line that was written to the pipe.
      def listening
        Dir.mktmpdir("rtr") do |directory|
          path = File.join(directory, "alarm")
          value, lines = NamedPipe.listen(path) { yield path }
          [value, lines.first&.force_encoding(Encoding.default_external)]
        end
      end
    end
  end
end
