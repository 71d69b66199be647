# frozen_string_literal: true

require_relative "errors"
require_relative "stored_file"

module RTR
  # A command of the user's, whose every Ruby process first loads some parts of this gem.
  class Subprocess
    LIBRARY = File.expand_path("..", __dir__)
    # A child may set RUBYLIB for itself, so the whole path is better, but RUBYOPT cannot hold a space.
    PREFIX = ("#{LIBRARY}/" unless LIBRARY.match?(/\s/)).freeze
    SIGNALS = %w[INT QUIT TERM HUP ALRM USR1 USR2].freeze
    # A terminal sends these to the command itself, and RSpec quits at once on a second one.
    TYPED = %w[INT QUIT].freeze
    private_constant :LIBRARY, :PREFIX, :SIGNALS, :TYPED

    # Of a program and its arguments, which no shell reads.
    def self.of(words, **options) = new([[words.first, words.first], *words.drop(1)], **options)

    # `command` and `options` are what `spawn` takes.
    def initialize(command, load_path: [], libraries: [], **options)
      @command = command
      @load_path = load_path
      @libraries = libraries
      @options = options
      @preloads = []
      @variables = {}
    end

    # The same command, whose processes also load this feature of the gem's, and see these variables.
    def with(feature, variables) = dup.tap { |copy| copy.add(feature, variables) }

    # Gives its status.
    def run
      pid = start
      typed = [$stdin, $stdout, $stderr].any?(&:tty?) ? TYPED : []
      handlers = SIGNALS.to_h { |name| [name, trap(name) { pass_on(name, pid) unless typed.include?(name) }] }
      Process.wait2(pid).last
    ensure
      handlers&.each { |name, handler| trap(name, handler) }
    end

    protected

    def add(feature, variables)
      @preloads += ["#{PREFIX}#{feature}"]
      @variables = @variables.merge(variables)
    end

    private

    def start
      spawn(environment, *@command, **@options)
    rescue SystemCallError => e
      raise Error, "cannot run #{@command.flatten.first}: #{StoredFile.describe(e)}"
    end

    def environment
      paths = @load_path | ENV.fetch("RUBYLIB", "").split(File::PATH_SEPARATOR) | [LIBRARY]
      options = [*@preloads.map { "-r#{_1}" }, *ENV.fetch("RUBYOPT", nil), *@libraries.map { "-r#{_1}" }]
      @variables.merge("RUBYLIB" => paths.join(File::PATH_SEPARATOR), "RUBYOPT" => options.join(" "))
    end

    def pass_on(signal, pid)
      Process.kill(signal, pid)
    rescue Errno::ESRCH
      nil
    end
  end
end
