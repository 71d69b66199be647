# frozen_string_literal: true

require_relative "../common_options"

module RTR
  module CLI
    class Infer
      # The arguments of `rtr infer`.
      class Options < CommonOptions
        BANNER = <<~TEXT
          Usage: rtr infer [options] PATH...

          Loads the files (a directory means every .rb file in it), and infers specs of their unannotated methods.
          Exits 0 if it finds no bug, 1 if it does, and 2 on bad usage or bad input.

        TEXT

        # Unless told otherwise, methods share this many seconds, and each gets a budget within the range.
        SHARED_SECONDS = 120.0
        BUDGETS = (2.0..15.0)
        private_constant :SHARED_SECONDS, :BUDGETS

        attr_reader :jobs

        def initialize(arguments)
          @jobs = 1
          @seconds = nil
          super("infer", arguments)
          raise Problem, "nothing to infer: name a file or a directory" if @paths.empty? && !help?
        end

        def seconds(methods) = @seconds || (SHARED_SECONDS / methods).clamp(BUDGETS).round(1)

        private

        def declare(parser)
          selecting(parser)
          parser.on("--no-cache", "accepted, though specs are never kept from one run to the next")
          parser.on("--format FORMAT", %i[text json rtr], "text (the default), json, or rtr for annotations") do |name|
            @format = name
          end
          parser.on("--jobs N", Integer, "work in N processes") { |count| @jobs = positive(count) }
          parser.on("--timeout SECONDS", Float, "the budget for each method") { |time| @seconds = positive(time) }
        end

        def positive(number)
          number.positive? && number.finite? ? number : raise(OptionParser::InvalidArgument, number.to_s)
        end
      end
    end
  end
end
