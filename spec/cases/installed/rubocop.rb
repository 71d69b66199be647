# needs: rubocop/cop/severity
require "rtr"
require "rubocop/cop/severity"
require "rubocop/cop/badge"
require "rubocop/formatter/text_util"

# RuboCop (1.39).
RTR.var_type RuboCop::Cop::Severity, :@name, 'Symbol s { NAMES.include?(s) }'

# holds: RuboCop::Cop::Severity#level
RTR.type RuboCop::Cop::Severity, :level, '() -> Integer r { 1 <= r <= 6 }'

# holds: RuboCop::Formatter::TextUtil.pluralize
RTR.type RuboCop::Formatter::TextUtil, 'self.pluralize', '(Integer n { n >= 0 }, String thing) -> String r { r.start_with?(n.to_s) && r.end_with?(n == 1 ? thing : "s") }'

# holds: RuboCop::Cop::Badge.camel_case
RTR.type RuboCop::Cop::Badge, 'self.camel_case', '(String name) -> String r { r.empty? == name.empty? }'
