# frozen_string_literal: true

require_relative "../test_options"

module RTR
  module CLI
    class Check
      # The arguments of `rtr check`.
      class Options < TestOptions
        BANNER = <<~TEXT
          Usage: rtr check [options] [PATH...] [-- COMMAND...]

          Loads the files, and finds bugs in them. It needs no annotations. COMMAND runs the tests, from which it
          learns what the methods are really given. The default PATH is the project here.
          Exits 0 if it finds nothing new, 1 if it does, and 2 on bad usage or bad input.

          Examples:
            rtr check -- rspec
            rtr check --changed main -- bin/rails test

        TEXT

        attr_reader :changed, :baseline

        def initialize(arguments)
          @changed = @baseline = nil
          @all = @update_baseline = false
          super("check", arguments)
        end

        def all? = @all

        def update_baseline? = @update_baseline

        def everything? = [@patterns, exclusions, paths].all?(&:empty?) && changed.nil?

        private

        def declare(parser)
          super
          parser.on("--changed REF", "only what differs from this branch or commit") { @changed = _1 }
          parser.on("--all", "also list what may be only misuse") { @all = true }
          parser.choice("--format FORMAT", REPORTS.keys, "text (the default), json, github, sarif or html") do |name|
            @format = name
          end
          parser.on("--baseline FILE", "the known findings (the default is .rtr/baseline.json)") { @baseline = _1 }
          parser.on("--update-baseline", "accept these findings, and exit 0") { @update_baseline = true }
        end
      end
    end
  end
end
