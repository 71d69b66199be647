# needs: uri
require "rtr"
require "uri"

# The true claims of uri.rb, each broken in one place.
%i[@scheme @user @password @host @path @query].each { |field| RTR.var_type URI::Generic, field, 'String or nil' }
RTR.var_type URI::Generic, :@port, 'Integer or nil'

# fails: URI::Generic#relative?  by: URI("//a").relative?
RTR.type URI::Generic, :relative?, '() -> %bool r { r == host.nil? }'

# fails: URI::Generic#userinfo  by: URI("//a:b@c").userinfo
RTR.type URI::Generic, :userinfo, '() -> String or nil r { user.nil? ? r.nil? : r == user }', timeout: 30

# fails: URI::Generic#hostname  by: URI("http://[::1]").hostname
RTR.type URI::Generic, :hostname, '() -> String or nil r { host.nil? ? r.nil? : host == r }', timeout: 30

# fails: URI::Generic#set_port  by: URI("//a").send(:set_port, "")
RTR.type URI::Generic, :set_port, '(Integer or String or nil v) -> Integer or nil r { r == port && r.nil? == v.nil? }', timeout: 30

# fails: URI::HTTP#request_uri  by: URI("http://a/b").request_uri
RTR.type URI::HTTP, :request_uri, '() -> String or nil r { r.end_with?("/") if r }', timeout: 30
