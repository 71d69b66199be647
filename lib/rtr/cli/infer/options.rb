# frozen_string_literal: true

require_relative "../common_options"

module RTR
  module CLI
    class Infer
      # The arguments of `rtr infer`.
      class Options < CommonOptions
        BANNER = <<~TEXT
          Usage: rtr infer [options] [PATH...]

          Loads the files, and infers specs of their unannotated methods. A directory means its .rb files, but for
          the tests. The default is the project here: a Rails application, a gem, or lib.
          Exits 0 if it finds no bug, 1 if it does, and 2 on bad usage or bad input.

          Examples:
            rtr infer lib/shop.rb
            rtr infer --only 'Shop#price' --format json lib

        TEXT

        # The clock is only a backstop: a method's work takes a small part of this.
        SECONDS = 10.0
        private_constant :SECONDS

        attr_reader :jobs

        def initialize(arguments)
          @jobs = 1
          @effort = 1.0
          @seconds = nil
          super("infer", arguments)
        end

        def budget = { effort: @effort, seconds: @seconds || (SECONDS * [@effort, 1].max) }

        private

        def declare(parser)
          selecting(parser)
          parser.on("--no-cache", "accepted, though specs are never kept from one run to the next")
          parser.choice("--format FORMAT", %i[text json rtr], "text (the default), json or rtr (contracts)") do |name|
            @format = name
          end
          parser.jobs("the default is 1") { @jobs = _1 }
          parser.on("--effort FACTOR", Float, "scale the work that each method may take") { @effort = positive(_1) }
          parser.on("--timeout SECONDS", Float, "a backstop for each method") { |time| @seconds = positive(time) }
        end

        def positive(number)
          number.positive? && number.finite? ? number : raise(OptionParser::InvalidArgument, number.to_s)
        end
      end
    end
  end
end
