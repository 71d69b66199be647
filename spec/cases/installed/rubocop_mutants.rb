# needs: rubocop/cop/severity
require "rtr"
require "rubocop/cop/severity"
require "rubocop/cop/badge"
require "rubocop/formatter/text_util"

# The true claims of rubocop.rb, each broken in one place.
RTR.var_type RuboCop::Cop::Severity, :@name, 'Symbol s { NAMES.include?(s) }'

# fails: RuboCop::Cop::Severity#level  by: RuboCop::Cop::Severity.new(:fatal).level
RTR.type RuboCop::Cop::Severity, :level, '() -> Integer r { 1 <= r <= 5 }'

# fails: RuboCop::Formatter::TextUtil.pluralize  by: RuboCop::Formatter::TextUtil.pluralize(0, "a")
RTR.type RuboCop::Formatter::TextUtil, 'self.pluralize', '(Integer n { n >= 0 }, String thing) -> String r { r.start_with?(n.to_s) && r.end_with?(n <= 1 ? thing : "s") }'

# fails: RuboCop::Cop::Badge.camel_case  by: RuboCop::Cop::Badge.camel_case("a_b")
RTR.type RuboCop::Cop::Badge, 'self.camel_case', '(String name) -> String r { r.size == name.size }', timeout: 30
