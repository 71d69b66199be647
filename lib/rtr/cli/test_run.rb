# frozen_string_literal: true

require_relative "../observer"
require_relative "hints"
require_relative "problem"

module RTR
  module CLI
    # Runs the command that follows `--`, and keeps what its Observer says.
    class TestRun
      def initialize(options, sources, paths)
        @options = options
        @sources = sources
        @paths = paths
        @messages = []
      end

      def subprocess = Subprocess.of(@options.command, chdir: @paths.expand("."))

      # Tests that fail have still shown what the methods are given.
      def observe(watcher, subprocess = self.subprocess)
        status, @messages = Observer.run(subprocess, watcher, files: @sources.files, root: @paths.expand("."))
        # The calls that were seen mean the same only with the tests' settings and rows.
        ENV["RAILS_ENV"] ||= "test" if @sources.project.rails?
        raise Interrupt if status.termsig == Signal.list["INT"]
        raise Problem, "`#{words}` loaded none of the project's files (#{ending(status)})#{hint}" if files.empty?

        warn "rtr: `#{words}` failed (#{ending(status)}); what it ran is still used" unless status.success?
      rescue RTR::Error, SystemCallError => e
        raise Problem, "#{e.message}#{hint}"
      end

      def told(kind) = @messages.filter_map { |name, body| body if name == kind }

      # The project's files that it loaded, in order.
      def files = told(:loaded).uniq

      private

      def hint = Hints.for_tests(@options.command, @paths)

      def ending(status) = status.signaled? ? "signal #{status.termsig}" : "exit status #{status.exitstatus}"

      def words = @options.command.join(" ")
    end
  end
end
