# needs: ipaddr
require "rtr"
require "ipaddr"

# The true claims of ipaddr_bits.rb, each broken in one place.
RTR.var_type IPAddr, :@family, 'Integer f { f == Socket::AF_INET || f == Socket::AF_INET6 }'
RTR.var_type IPAddr, :@addr, 'Integer a { 0 <= a <= (@family == Socket::AF_INET ? IN4MASK : IN6MASK) }'
RTR.var_type IPAddr, :@mask_addr, 'Integer m { 0 <= m <= (@family == Socket::AF_INET ? IN4MASK : IN6MASK) }'

# fails: IPAddr#&  by: IPAddr.new("0.0.0.1") & IPAddr.new("0.0.0.0")
RTR.type IPAddr, :&, '(IPAddr other { other.family == family }) -> IPAddr r { r.to_i == to_i && r.to_i <= other.to_i }', raises: []

# fails: IPAddr#|  by: IPAddr.new("0.0.0.0") | IPAddr.new("0.0.0.1")
RTR.type IPAddr, :|, '(IPAddr other { other.family == family }) -> IPAddr r { r.to_i == to_i && r.to_i >= other.to_i }', raises: []

# fails: IPAddr#to_range  by: IPAddr.new("0.0.0.1").to_range
RTR.type IPAddr, :to_range, '() -> Range r { r.begin.to_i <= to_i < r.end.to_i }', timeout: 1
