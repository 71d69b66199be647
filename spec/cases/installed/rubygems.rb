# needs: rubygems/text
require "rtr"
require "rubygems/text"

# RubyGems (3.3).
RTR.var_type Gem::Version, :@version, 'String'

# holds: Gem::Text#min3
RTR.type Gem::Text, :min3, '(Integer a, Integer b, Integer c) -> Integer r { r == [a, b, c].min }'

# holds: Gem::Text#truncate_text
RTR.type Gem::Text, :truncate_text, '(String text, String description, Integer max { max > 0 }) -> String r { r == text if text.size <= max }', raises: []

# not yet proved: Gem::Text#levenshtein_distance
RTR.type Gem::Text, :levenshtein_distance, '(String a, String b) -> Integer r { r >= 0 }', timeout: 1

# holds: Gem::Version#eql?
RTR.type Gem::Version, :eql?, '(Gem::Version other) -> %bool r { version == other.version if r }'

# holds: Gem::Version.correct?
RTR.type Gem::Version, 'self.correct?', '(String text) -> %bool r { !text.include?("_") if r }'
