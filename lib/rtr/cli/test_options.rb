# frozen_string_literal: true

require "etc"
require_relative "common_options"
require_relative "hints"

module RTR
  module CLI
    # The arguments of a command that takes paths, and after `--` a command that runs the tests.
    class TestOptions < CommonOptions
      attr_reader :command, :jobs

      def initialize(name, arguments)
        at = arguments.index("--")
        @command = arguments.drop(at + 1) if at
        raise Problem, "no command follows `--`; try `rtr #{name} -- rspec`" if @command&.empty?

        @jobs = Etc.nprocessors
        @cache = true
        super(name, arguments.take(at || arguments.size))
      end

      def cache? = @cache

      def hint_for(path) = (Hints.for_path(path, name) unless command)

      private

      def declare(parser)
        selecting(parser)
        parser.on("--no-cache", "neither read nor write .rtr/cache") { @cache = false }
        parser.jobs("the default is one a core") { @jobs = _1 }
      end
    end
  end
end
