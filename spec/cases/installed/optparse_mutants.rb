# needs: optparse
require "rtr"
require "optparse"

# The true claims of optparse.rb, each broken in one place.

# fails: OptionParser::Switch.guess  by: OptionParser::Switch.guess("=[")
RTR.type OptionParser::Switch, 'self.guess', '(String arg) -> Class r { r == RequiredArgument if arg.start_with?("=") }'
