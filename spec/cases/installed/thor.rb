# needs: thor
require "rtr"
require "thor"

# Thor (1.2).

# holds: Thor::Option#dasherize
RTR.type Thor::Option, :dasherize, '(String name) -> String r { r.start_with?("-") && !r.include?("_") }'

# holds: Thor::Option#undasherize
RTR.type Thor::Option, :undasherize, '(String switch) -> String r { switch.size - 2 <= r.size <= switch.size }'

# holds: Thor::Util.snake_case
RTR.type Thor::Util, 'self.snake_case', '(String name) -> String', raises: []

# A width under 3 leaves no room for the dots.
# fails: Thor::Shell::Basic#truncate  by: Thor::Shell::Basic.new.send(:truncate, "a", 0)
RTR.type Thor::Shell::Basic, :truncate, '(String text, Integer width { width >= 0 }) -> String r { r.size <= width }'
