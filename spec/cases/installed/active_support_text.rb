# needs: active_support
require "rtr"
require "active_support"
require "active_support/core_ext"
require "rtr/active_support"

# ActiveSupport (6.1): Strings and inflections.
RTR.var_type ActiveSupport::SafeBuffer, :@html_safe, '%bool'

# not yet proved: String#squish
RTR.type String, :squish, '() -> String r { r.size <= size && !r.start_with?(" ") }', timeout: 1

# holds: String#remove
RTR.type String, :remove, '(String part) -> String r { r.size <= size && (r == self || include?(part)) }'

# holds: String#to
RTR.type String, :to, '(Integer i { i >= 0 }) -> String r { start_with?(r) && r.size == [i + 1, size].min }'

# Past the end it answers nil, though `Array#from` answers [].
# fails: String#from  by: "".from(1)
RTR.type String, :from, '(Integer i { i >= 0 }) -> String r { end_with?(r) }'

# holds: ActiveSupport::Inflector#demodulize
RTR.type ActiveSupport::Inflector, :demodulize, '(String path) -> String r { path.end_with?(r) && !r.include?("::") }'

# holds: ActiveSupport::Inflector#deconstantize
RTR.type ActiveSupport::Inflector, :deconstantize, '(String path) -> String r { r.empty? || path.start_with?(r + "::") }'

# holds: ActiveSupport::Inflector#dasherize
RTR.type ActiveSupport::Inflector, :dasherize, '(String word) -> String r { r.size == word.size && !r.include?("_") }'

# Some capitals are two letters.
# fails: ActiveSupport::Inflector#upcase_first  by: ActiveSupport::Inflector.upcase_first("ß")
RTR.type ActiveSupport::Inflector, :upcase_first, '(String word) -> String r { r.size == word.size }', timeout: 1

# holds: ActiveSupport::TimeZone.seconds_to_utc_offset
RTR.type ActiveSupport::TimeZone, 'self.seconds_to_utc_offset', '(Integer seconds { seconds.abs < 86_400 }) -> String r { r.size == 6 && r.start_with?(seconds < 0 ? "-" : "+") }'
