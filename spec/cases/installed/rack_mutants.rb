# needs: rack
require "rtr"
require "rack"

# The true claims of rack.rb, each broken in one place.
RTR.var_type Rack::Response, :@status, 'Integer'

# fails: Rack::Response#successful?  by: Rack::Response.new([], 201).successful?
RTR.type Rack::Response, :successful?, '() -> %bool r { r == (status == 200) }'

# fails: Rack::Response#redirect?  by: Rack::Response.new([], 300).redirect?
RTR.type Rack::Response, :redirect?, '() -> %bool r { redirection? == r }'

# fails: Rack::Response#invalid?  by: Rack::Response.new([], 100).invalid?
RTR.type Rack::Response, :invalid?, '() -> %bool r { r != (successful? || redirection? || client_error? || server_error?) }'

# fails: Rack::Utils.status_code  by: Rack::Utils.status_code(:bad_gateway)
RTR.type Rack::Utils, 'self.status_code', '(Symbol name) -> Integer r { 100 <= r < 500 }'

# fails: Rack::Utils.valid_path?  by: Rack::Utils.valid_path?("\0")
RTR.type Rack::Utils, 'self.valid_path?', '(String path) -> %bool r { r }'

# fails: Rack::Utils.secure_compare  by: Rack::Utils.secure_compare("a", "b")
RTR.type Rack::Utils, 'self.secure_compare', '(String a, String b) -> %bool r { r == (a.size == b.size) }'

# fails: Rack::Utils.clean_path_info  by: Rack::Utils.clean_path_info("a")
RTR.type Rack::Utils, 'self.clean_path_info', '(String path) -> String r { r.start_with?("/") }', timeout: 1

# fails: Rack::Utils.get_byte_ranges  by: Rack::Utils.get_byte_ranges("bytes=0-", 1)
RTR.type Rack::Utils, 'self.get_byte_ranges', '(String or nil header, Integer size { size >= 0 }) -> Array<Range<Integer> part { 0 <= part.begin <= part.end < size - 1 }> or nil', timeout: 1
