# frozen_string_literal: true

require "etc"
require_relative "common_options"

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

      private

      def declare(parser)
        selecting(parser)
        parser.on("--no-cache", "neither read nor write .rtr/cache") { @cache = false }
        parser.on("--jobs N", /\A[1-9]\d{0,3}\z/, "use N processes (the default is one a core)") { @jobs = _1.to_i }
      end
    end
  end
end
