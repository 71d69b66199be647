# frozen_string_literal: true

require "tmpdir"
require_relative "observer/pipe"
require_relative "subprocess"

module RTR
  # Learns what a project's methods are given while its tests run. What it learns passes through a pipe, and is never
  # in a file.
  module Observer
    # Runs a Subprocess. Gives its status, and the messages of its `watcher`, which is :scripts or :samples.
    # `files` are the project's own, and `root` is the directory that also holds its tests.
    def self.run(subprocess, watcher, files:, root:)
      Dir.mktmpdir("rtr") do |directory|
        pipe = File.join(directory, "pipe")
        path = File.join(directory, "settings")
        known = files.flat_map { |file| [file, File.realpath(file)] }.uniq
        File.binwrite(path, Marshal.dump({ watcher:, pipe:, files: known, root: File.realpath(root) }))
        # Only the tests' values are wanted, and a refuted contract would stop a Rails application from booting.
        variables = { "RTR_OBSERVE" => path, "RTR_VERIFY" => ENV.fetch("RTR_VERIFY", "off") }
        Pipe.listen(pipe) { subprocess.with("rtr/observer/auto", variables).run }
      end
    end
  end
end
