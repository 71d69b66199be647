# frozen_string_literal: true

require "optparse"
require_relative "problem"

module RTR
  module CLI
    # Reads one command's options, and says what is wrong with them.
    class Parser < OptionParser
      def initialize(command, banner)
        @command = command
        @choices = {}
        super(banner, 22, "  ", &nil)
        self.version = VERSION
        yield self
      end

      # An option that takes one of a few names. A mistake is answered with the list.
      def choice(switch, names, description, &)
        @choices[switch.split.first] = names
        on(switch, names, description, &)
      end

      def jobs(default) = on("--jobs N", /\A[1-9]\d{0,3}\z/, "use N processes (#{default})") { yield _1.to_i }

      # Each way of parsing ends here.
      def order!(...)
        super
      rescue ParseError => e
        raise Problem, "#{e.message}\n#{hint(e)}"
      end

      private

      def hint(error)
        flag = error.args.first.to_s[/\A[^=]*/]
        names = @choices[flag] unless InvalidOption === error
        names ? "#{flag} takes one of: #{names.join(", ")}" : "`rtr #{@command} --help` lists the options."
      end
    end
  end
end
