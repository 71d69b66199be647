# needs: rainbow
require "rtr"
require "rainbow"

# Rainbow (3.1).
%i[@r @g @b].each { |field| RTR.var_type Rainbow::Color::RGB, field, 'Integer c { 0 <= c <= 255 }' }

# holds: Rainbow::Color::RGB#code_from_rgb
RTR.type Rainbow::Color::RGB, :code_from_rgb, '() -> Integer r { 16 <= r <= 231 }'

# holds: Rainbow::Color::RGB#initialize
RTR.type Rainbow::Color::RGB, :initialize, '(Symbol ground, Integer red, Integer green, Integer blue) -> self color { color.r == red && color.b == blue }'

# `^` matches after any newline, so what comes before it is read as the colour.
# fails: Rainbow::Color.parse_hex_color  by: Rainbow::Color.parse_hex_color("-1\n000000")
RTR.type Rainbow::Color, 'self.parse_hex_color', '(String hex) -> Array<Integer c { 0 <= c <= 255 }>', timeout: 1

# holds: Rainbow::StringUtils.wrap_with_sgr
RTR.type Rainbow::StringUtils, 'self.wrap_with_sgr', '(String text, Array<Integer> codes) -> String r { codes.empty? ? r == text : r.end_with?("\e[0m") }'

# holds: Rainbow::StringUtils.uncolor
RTR.type Rainbow::StringUtils, 'self.uncolor', '(String text) -> String r { r.size <= text.size && (r == text || text.include?("\e")) }'
