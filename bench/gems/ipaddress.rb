# frozen_string_literal: true

# needs: ipaddress
# Debian: ruby-ipaddress
require "rtr"
require "ipaddress"

RTR.type IPAddress, 'self.ntoa', '(Integer) -> String'
RTR.type IPAddress::IPv4, :each_host, '() { (IPAddress::IPv4) -> Array<String> } -> Range<Integer>'
RTR.type IPAddress::IPv4, :hosts, '() -> Array<IPAddress::IPv4>'
RTR.type IPAddress::IPv4, :newprefix, '(Integer) -> Integer'
RTR.type IPAddress::IPv4, :prefix=, '(Integer) -> IPAddress::Prefix32'
RTR.type IPAddress::IPv4, :private?, '() -> %bool'
RTR.type IPAddress::IPv4, :reverse, '() -> String'
RTR.type IPAddress::IPv4, :subnet, '(Integer) -> Array<IPAddress::IPv4>'
RTR.type IPAddress::IPv4, :supernet, '(Integer) -> IPAddress::IPv4'
RTR.type IPAddress::IPv4, :to_s, '() -> String'
RTR.type IPAddress::IPv4, :to_string, '() -> String'
RTR.type IPAddress::IPv4, 'self.parse_classful', '(String) -> IPAddress::IPv4'
RTR.type IPAddress::IPv6, :address, '() -> String'
RTR.type IPAddress::IPv6, :compress_address, '() -> String'
RTR.type IPAddress::IPv6, :groups, '() -> Array<Integer>'
RTR.type IPAddress::IPv6, :hexs, '() -> Array<String>'
RTR.type IPAddress::IPv6, :network?, '() -> %bool'
RTR.type IPAddress::IPv6, :network_u128, '() -> Integer'
RTR.type IPAddress::IPv6::Mapped, :initialize, '(String) -> self'
RTR.type IPAddress::IPv6::Mapped, :mapped?, '() -> true'
RTR.type IPAddress::IPv6::Unspecified, :initialize, '() -> self'
RTR.type IPAddress::Prefix, :<=>, '(IPAddress::Prefix128 or IPAddress::Prefix32 or Integer) -> Integer'
RTR.type IPAddress::Prefix, :initialize, '(Integer) -> self'
RTR.type IPAddress::Prefix, :to_s, '() -> String'
RTR.type IPAddress::Prefix128, :host_prefix, '() -> Integer'
RTR.type IPAddress::Prefix128, :initialize, '(Integer or String) -> self'
RTR.type IPAddress::Prefix128, :to_u128, '() -> Integer'
RTR.type IPAddress::Prefix32, :[], '(Integer) -> Integer'
RTR.type IPAddress::Prefix32, :initialize, '(Integer) -> self'
RTR.type IPAddress::Prefix32, :to_u32, '() -> Integer'
