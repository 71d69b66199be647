# needs: rainbow
require "rtr"
require "rainbow"

# The true claims of rainbow.rb, each broken in one place.
%i[@r @g @b].each { |field| RTR.var_type Rainbow::Color::RGB, field, 'Integer c { 0 <= c <= 255 }' }

# fails: Rainbow::Color::RGB#code_from_rgb  by: Rainbow::Color::RGB.new(:foreground, 255, 255, 255).codes
RTR.type Rainbow::Color::RGB, :code_from_rgb, '() -> Integer r { 16 <= r <= 230 }'

# fails: Rainbow::Color::RGB#initialize  by: Rainbow::Color::RGB.new(:foreground, 0, 1, 2)
RTR.type Rainbow::Color::RGB, :initialize, '(Symbol ground, Integer red, Integer green, Integer blue) -> self color { color.r == red && color.b == green }'

# fails: Rainbow::StringUtils.wrap_with_sgr  by: Rainbow::StringUtils.wrap_with_sgr("a", [1])
RTR.type Rainbow::StringUtils, 'self.wrap_with_sgr', '(String text, Array<Integer> codes) -> String r { codes.empty? ? r == text : r.start_with?("\e[0m") }', timeout: 30

# fails: Rainbow::StringUtils.uncolor  by: Rainbow::StringUtils.uncolor("")
RTR.type Rainbow::StringUtils, 'self.uncolor', '(String text) -> String r { r.size < text.size && (r == text || text.include?("\e")) }'
