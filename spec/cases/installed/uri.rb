# needs: uri
require "rtr"
require "uri"

# The standard library's URI (0.11).
%i[@scheme @user @password @host @path @query].each { |field| RTR.var_type URI::Generic, field, 'String or nil' }
RTR.var_type URI::Generic, :@port, 'Integer or nil'

# holds: URI::Generic#relative?
RTR.type URI::Generic, :relative?, '() -> %bool r { r == scheme.nil? }'

# holds: URI::Generic#userinfo
RTR.type URI::Generic, :userinfo, '() -> String or nil r { user.nil? ? r.nil? : r.start_with?(user) }', timeout: 30

# holds: URI::Generic#hostname
RTR.type URI::Generic, :hostname, '() -> String or nil r { host.nil? ? r.nil? : host.include?(r) }', timeout: 30

# holds: URI::Generic#set_port
RTR.type URI::Generic, :set_port, '(Integer or String or nil v) -> Integer or nil r { r == port && r.nil? == (v.nil? || v == "") }', timeout: 30

# holds: URI::HTTP#request_uri
RTR.type URI::HTTP, :request_uri, '() -> String or nil r { r.start_with?("/") if r }', timeout: 30

# An empty string splits into nothing, so the user is nil.
# fails: URI::Generic#split_userinfo  by: URI("//a").send(:split_userinfo, "")
RTR.type URI::Generic, :split_userinfo, '(String or nil text) -> [String or nil user { user.nil? == text.nil? }, String or nil]'
