# needs: rubygems/text
require "rtr"
require "rubygems/text"

# The true claims of rubygems.rb, each broken in one place.
RTR.var_type Gem::Version, :@version, 'String'

# fails: Gem::Text#min3  by: Object.new.extend(Gem::Text).min3(1, 1, 0)
RTR.type Gem::Text, :min3, '(Integer a, Integer b, Integer c) -> Integer r { r == [a, b].min }'

# fails: Gem::Text#truncate_text  by: Object.new.extend(Gem::Text).truncate_text("", "", 0)
RTR.type Gem::Text, :truncate_text, '(String text, String description, Integer max { max >= 0 }) -> String r { r == text if text.size <= max }', raises: []

# fails: Gem::Text#levenshtein_distance  by: Object.new.extend(Gem::Text).levenshtein_distance("", "")
RTR.type Gem::Text, :levenshtein_distance, '(String a, String b) -> Integer r { r > 0 }'

# fails: Gem::Version#eql?  by: Gem::Version.new("1").eql?(Gem::Version.new("1"))
RTR.type Gem::Version, :eql?, '(Gem::Version other) -> %bool r { version != other.version if r }'

# never proved: Gem::Version.correct?  by: Gem::Version.correct?("1 ")
RTR.type Gem::Version, 'self.correct?', '(String text) -> %bool r { !text.include?(" ") if r }'
