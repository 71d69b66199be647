# needs: optparse
require "rtr"
require "optparse"

# The standard library's OptionParser (0.2).

# not yet proved: OptionParser::Switch.guess
RTR.type OptionParser::Switch, 'self.guess', '(String arg) -> Class r { r == RequiredArgument if arg.start_with?("=") && !arg.include?("[") }'
