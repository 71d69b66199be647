# needs: active_support
require "rtr"
require "active_support"
require "active_support/core_ext"
require "rtr/active_support"

# The true claims of active_support_text.rb, each broken in one place.
RTR.var_type ActiveSupport::SafeBuffer, :@html_safe, '%bool'

# fails: String#squish  by: " ".squish
RTR.type String, :squish, '() -> String r { r.size == size && !r.start_with?(" ") }'

# fails: String#remove  by: "a".remove("a")
RTR.type String, :remove, '(String part) -> String r { r.size == size && (r == self || include?(part)) }'

# fails: String#to  by: "a".to(0)
RTR.type String, :to, '(Integer i { i >= 0 }) -> String r { start_with?(r) && r.size == [i, size].min }'

# fails: ActiveSupport::Inflector#demodulize  by: ActiveSupport::Inflector.demodulize(":")
RTR.type ActiveSupport::Inflector, :demodulize, '(String path) -> String r { path.end_with?(r) && !r.include?(":") }'

# fails: ActiveSupport::Inflector#deconstantize  by: ActiveSupport::Inflector.deconstantize("A")
RTR.type ActiveSupport::Inflector, :deconstantize, '(String path) -> String r { path.start_with?(r + "::") }'

# fails: ActiveSupport::Inflector#dasherize  by: ActiveSupport::Inflector.dasherize("_")
RTR.type ActiveSupport::Inflector, :dasherize, '(String word) -> String r { r.size == word.size && !r.include?("-") }'

# fails: ActiveSupport::TimeZone.seconds_to_utc_offset  by: ActiveSupport::TimeZone.seconds_to_utc_offset(0)
RTR.type ActiveSupport::TimeZone, 'self.seconds_to_utc_offset', '(Integer seconds { seconds.abs < 86_400 }) -> String r { r.size == 6 && r.start_with?(seconds <= 0 ? "-" : "+") }'
