# needs: rack
require "rtr"
require "rack"

# Rack (2.2).
RTR.var_type Rack::Response, :@status, 'Integer'

# holds: Rack::Response#successful?
RTR.type Rack::Response, :successful?, '() -> %bool r { r == (status / 100 == 2) }'

# holds: Rack::Response#redirect?
RTR.type Rack::Response, :redirect?, '() -> %bool r { redirection? if r }'

# holds: Rack::Response#invalid?
RTR.type Rack::Response, :invalid?, '() -> %bool r { r != (informational? || successful? || redirection? || client_error? || server_error?) }'

# holds: Rack::Utils.status_code
RTR.type Rack::Utils, 'self.status_code', '(Symbol name) -> Integer r { 100 <= r < 600 }'

# holds: Rack::Utils.valid_path?
RTR.type Rack::Utils, 'self.valid_path?', '(String path) -> %bool r { r != path.include?("\0") }'

# not yet proved: Rack::Utils.secure_compare
RTR.type Rack::Utils, 'self.secure_compare', '(String a, String b) -> %bool r { r == (a == b) }', timeout: 1

# holds: Rack::Utils.clean_path_info
RTR.type Rack::Utils, 'self.clean_path_info', '(String path) -> String r { r.start_with?("/") if path.start_with?("/") }'

# holds: Rack::Utils.get_byte_ranges
RTR.type Rack::Utils, 'self.get_byte_ranges', '(String or nil header, Integer size { size >= 0 }) -> Array<Range<Integer> part { 0 <= part.begin <= part.end < size }> or nil'
