# needs: ipaddr
require "rtr"
require "ipaddr"

# The true claims of ipaddr.rb, each broken in one place.
RTR.var_type IPAddr, :@family, 'Integer f { f == Socket::AF_INET || f == Socket::AF_INET6 }'
RTR.var_type IPAddr, :@addr, 'Integer a { 0 <= a <= (@family == Socket::AF_INET ? IN4MASK : IN6MASK) }'
RTR.var_type IPAddr, :@mask_addr, 'Integer m { 0 <= m <= (@family == Socket::AF_INET ? IN4MASK : IN6MASK) }'

# fails: IPAddr#ipv4?  by: IPAddr.new("0.0.0.0").ipv4?
RTR.type IPAddr, :ipv4?, '() -> %bool r { r == ipv6? }'

# fails: IPAddr#loopback?  by: IPAddr.new("127.0.0.2").loopback?
RTR.type IPAddr, :loopback?, '() -> %bool r { r == (ipv4? ? @addr == 0x7f000001 : @addr == 1) }', raises: []

# fails: IPAddr#private?  by: IPAddr.new("fc00::").private?
RTR.type IPAddr, :private?, '() -> %bool r { !loopback? && ipv4? if r }', raises: []

# fails: IPAddr#link_local?  by: IPAddr.new("169.254.255.255").link_local?
RTR.type IPAddr, :link_local?, '() -> %bool r { r == (0xa9fe0000 <= @addr < 0xa9feffff) if ipv4? }', raises: []

# fails: IPAddr#ipv4_mapped?  by: IPAddr.new("::ffff:0.0.0.0").ipv4_mapped?
RTR.type IPAddr, :ipv4_mapped?, '() -> %bool r { r == (0xffff_0000_0000 < @addr <= 0xffff_ffff_ffff) }'

# fails: IPAddr#prefix  by: IPAddr.new("0.0.0.0").prefix
RTR.type IPAddr, :prefix, '() -> Integer r { 0 <= r < (ipv4? ? 32 : 128) }'

# fails: IPAddr#addr_mask  by: IPAddr.new("0.0.0.0").send(:addr_mask, 2**31)
RTR.type IPAddr, :addr_mask, '(Integer a) -> Integer r { r == a % (ipv4? ? 2**31 : 2**128) }'

# fails: IPAddr#~  by: ~IPAddr.new("0.0.0.1")
RTR.type IPAddr, :~, '() -> IPAddr r { r.to_i == (ipv4? ? IN4MASK : IN6MASK) }', raises: []

# fails: IPAddr#<=>  by: IPAddr.new("0.0.0.0") <=> IPAddr.new("0.0.0.1")
RTR.type IPAddr, :<=>, '(IPAddr other) -> Integer or nil r { r == (family == other.family ? other.to_i <=> to_i : nil) }'

# fails: IPAddr#mask!  by: IPAddr.new("0.0.0.1").send(:mask!, 0)
RTR.type IPAddr, :mask!, '(Integer length) -> IPAddr r { @addr == old(@addr) }'
