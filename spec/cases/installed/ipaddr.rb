# needs: ipaddr
require "rtr"
require "ipaddr"

# The standard library's IPAddr (1.2).
RTR.var_type IPAddr, :@family, 'Integer f { f == Socket::AF_INET || f == Socket::AF_INET6 }'
RTR.var_type IPAddr, :@addr, 'Integer a { 0 <= a <= (@family == Socket::AF_INET ? IN4MASK : IN6MASK) }'
RTR.var_type IPAddr, :@mask_addr, 'Integer m { 0 <= m <= (@family == Socket::AF_INET ? IN4MASK : IN6MASK) }'

# holds: IPAddr#ipv4?
RTR.type IPAddr, :ipv4?, '() -> %bool r { r != ipv6? }'

# holds: IPAddr#loopback?
RTR.type IPAddr, :loopback?, '() -> %bool r { r == (ipv4? ? @addr / 2**24 == 127 : @addr == 1) }', raises: []

# holds: IPAddr#private?
RTR.type IPAddr, :private?, '() -> %bool r { !loopback? && !link_local? if r }', raises: []

# holds: IPAddr#link_local?
RTR.type IPAddr, :link_local?, '() -> %bool r { r == (0xa9fe0000 <= @addr <= 0xa9feffff) if ipv4? }', raises: []

# holds: IPAddr#ipv4_mapped?
RTR.type IPAddr, :ipv4_mapped?, '() -> %bool r { r == (0xffff_0000_0000 <= @addr <= 0xffff_ffff_ffff) }'

# not yet proved: IPAddr#prefix
RTR.type IPAddr, :prefix, '() -> Integer r { 0 <= r <= (ipv4? ? 32 : 128) }'

# holds: IPAddr#addr_mask
RTR.type IPAddr, :addr_mask, '(Integer a) -> Integer r { r == a % (ipv4? ? 2**32 : 2**128) }'

# holds: IPAddr#~
RTR.type IPAddr, :~, '() -> IPAddr r { r.to_i + to_i == (ipv4? ? IN4MASK : IN6MASK) }', raises: []

# holds: IPAddr#<=>
RTR.type IPAddr, :<=>, '(IPAddr other) -> Integer or nil r { r == (family == other.family ? to_i <=> other.to_i : nil) }'

# holds: IPAddr#mask!
RTR.type IPAddr, :mask!, '(Integer length) -> IPAddr r { @addr <= old(@addr) }'

# The last address has no successor.
# fails: IPAddr#succ  by: IPAddr.new("255.255.255.255").succ
RTR.type IPAddr, :succ, '() -> IPAddr r { r.to_i == to_i + 1 }', raises: []
