# frozen_string_literal: true

require "tmpdir"
require_relative "../recorder"
require_relative "../stored_file"

module RTR
  module Recorder
    # Runs a command whose every Ruby process records itself.
    class Launcher
      LIBRARY = File.expand_path("../..", __dir__)
      # A child may set RUBYLIB for itself, so the whole path is better, but RUBYOPT cannot hold a space.
      OPTION = "-r#{"#{LIBRARY}/" unless LIBRARY.match?(/\s/)}rtr/recorder/auto".freeze
      SIGNALS = %w[INT QUIT TERM HUP ALRM USR1 USR2].freeze
      # A terminal sends these to the command itself, and RSpec quits at once on a second one.
      TYPED = %w[INT QUIT].freeze
      private_constant :LIBRARY, :OPTION, :SIGNALS, :TYPED

      def initialize(settings, load_path: [], libraries: [])
        @settings = settings
        @load_path = load_path
        @libraries = libraries
      end

      # Takes what `spawn` takes, and gives the command's status. A recording that cannot be added to is refused first.
      # Raises if any process failed to write what it saw.
      def run(*command, **options)
        Recording.load.save(@settings.out)
        status, failure = listening { |alarm| wait_for(start(environment(alarm), command, options)) }
        Recording.settle(@settings.out)
        failure ? raise(Error, "the recording may lack some calls: #{failure}") : status
      rescue SystemCallError => e
        raise Error, e.message
      end

      private

      def environment(alarm)
        # An installed gem may keep its extension apart from its lib.
        extension = File.dirname($LOAD_PATH.resolve_feature_path("rtr/rtr").last, 2)
        paths = @load_path | Settings.list("RUBYLIB") | [LIBRARY, extension]
        options = [OPTION, *Settings.variable("RUBYOPT"), *@libraries.map { |library| "-r#{library}" }]
        @settings.to_environment.merge("RUBYLIB" => paths.join(File::PATH_SEPARATOR), "RUBYOPT" => options.join(" "),
                                       Settings::ALARM => alarm)
      end

      def start(environment, command, options)
        spawn(environment, *command, **options)
      rescue SystemCallError => e
        raise Error, "cannot run #{command.flatten.first}: #{StoredFile.describe(e)}"
      end

      def wait_for(pid)
        typed = [$stdin, $stdout, $stderr].any?(&:tty?) ? TYPED : []
        handlers = SIGNALS.to_h { |name| [name, trap(name) { pass_on(name, pid) unless typed.include?(name) }] }
        Process.wait2(pid).last
      ensure
        handlers&.each { |name, handler| trap(name, handler) }
      end

      def pass_on(signal, pid)
        Process.kill(signal, pid)
      rescue Errno::ESRCH
        nil
      end

      # Yields a named pipe. Gives the block's value, and the first line that was written to the pipe.
      def listening
        Dir.mktmpdir("rtr") do |directory|
          File.mkfifo(path = File.join(directory, "alarm"))
          File.open(path, "r+") do |pipe|
            listener = Thread.new { pipe.each_line(chomp: true).take_while { |line| !line.empty? }.first }
            [yield(path), pipe.syswrite("\n") && listener.value]
          ensure
            listener&.kill&.join
          end
        end
      end
    end
  end
end
