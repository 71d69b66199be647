# needs: thor
require "rtr"
require "thor"

# The true claims of thor.rb, each broken in one place.

# fails: Thor::Option#dasherize  by: Thor::Option.new("a").send(:dasherize, "a")
RTR.type Thor::Option, :dasherize, '(String name) -> String r { r.start_with?("--") && !r.include?("_") }', timeout: 30

# fails: Thor::Option#undasherize  by: Thor::Option.new("a").send(:undasherize, "--a")
RTR.type Thor::Option, :undasherize, '(String switch) -> String r { switch.size - 1 <= r.size <= switch.size }'

# fails: Thor::Util.snake_case  by: Thor::Util.snake_case("aB")
RTR.type Thor::Util, 'self.snake_case', '(String name) -> String r { r.size == name.size }', raises: [], timeout: 30
