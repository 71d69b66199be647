# needs: rack
require "rtr"
require "rack"

# Rack (2.2): reading headers.

# holds: Rack::Utils.q_values
RTR.type Rack::Utils, 'self.q_values', '(String header) -> Array<[String or nil, Float q { q >= 0 }]>'

# holds: Rack::Utils.escape_html
RTR.type Rack::Utils, 'self.escape_html', '(String text) -> String r { r.size >= text.size && !r.include?("<") }'

# holds: Rack::Mime.match?
RTR.type Rack::Mime, 'self.match?', '(String type { !type.empty? }, String pattern) -> %bool r { r if pattern == "*/*" }'

# holds: Rack::MediaType.type
RTR.type Rack::MediaType, 'self.type', '(String or nil header) -> String or nil r { !r.include?(";") if r }'

# holds: Rack::Request::Helpers#wrap_ipv6
RTR.type Rack::Request::Helpers, :wrap_ipv6, '(String host) -> String r { r.include?(host) && (r == host || host.include?(":")) }'

# holds: Rack::Request::Helpers#split_authority
RTR.type Rack::Request::Helpers, :split_authority, '(String authority) -> [String, String, Integer or nil port { port.nil? || port >= 0 }]'

# holds: Rack::Request::Helpers#parse_http_accept_header
RTR.type Rack::Request::Helpers, :parse_http_accept_header, '(String or nil header) -> Array<[String or nil, Float]> r { r.empty? if header.nil? }', timeout: 30

# holds: Rack::Auth::Digest::Params.dequote
RTR.type Rack::Auth::Digest::Params, 'self.dequote', '(String text) -> String r { r.size <= text.size }'
