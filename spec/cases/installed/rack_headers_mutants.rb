# needs: rack
require "rtr"
require "rack"

# The true claims of rack_headers.rb, each broken in one place.

# fails: Rack::Utils.q_values  by: Rack::Utils.q_values("a;q=0")
RTR.type Rack::Utils, 'self.q_values', '(String header) -> Array<[String or nil, Float q { q > 0 }]>', timeout: 30

# fails: Rack::Utils.escape_html  by: Rack::Utils.escape_html("<")
RTR.type Rack::Utils, 'self.escape_html', '(String text) -> String r { r.size == text.size && !r.include?("<") }'

# fails: Rack::Mime.match?  by: Rack::Mime.match?("b", "a/*")
RTR.type Rack::Mime, 'self.match?', '(String type { !type.empty? }, String pattern) -> %bool r { r if pattern == "a/*" }'

# fails: Rack::MediaType.type  by: Rack::MediaType.type("/")
RTR.type Rack::MediaType, 'self.type', '(String or nil header) -> String or nil r { !r.include?("/") if r }'

# fails: Rack::Request::Helpers#wrap_ipv6  by: Rack::Request.new({}).send(:wrap_ipv6, "::")
RTR.type Rack::Request::Helpers, :wrap_ipv6, '(String host) -> String r { r.include?(host) && r == host }'

# not yet refuted: Rack::Request::Helpers#split_authority  by: Rack::Request.new({}).send(:split_authority, "a:0")
RTR.type Rack::Request::Helpers, :split_authority, '(String authority) -> [String, String, Integer or nil port { port.nil? || port > 0 }]', timeout: 1

# fails: Rack::Request::Helpers#parse_http_accept_header  by: Rack::Request.new({}).send(:parse_http_accept_header, "a")
RTR.type Rack::Request::Helpers, :parse_http_accept_header, '(String or nil header) -> Array<[String or nil, Float]> r { r.empty? if header }', timeout: 1

# fails: Rack::Auth::Digest::Params.dequote  by: Rack::Auth::Digest::Params.dequote('""')
RTR.type Rack::Auth::Digest::Params, 'self.dequote', '(String text) -> String r { r.size == text.size }', timeout: 30
