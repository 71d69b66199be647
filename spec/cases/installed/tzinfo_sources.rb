# needs: tzinfo
require "rtr"
require "tzinfo"

# TZInfo (2.0): reading zone files.

# holds: TZInfo::DataSources::ZoneinfoReader#make_signed_int32
RTR.type TZInfo::DataSources.const_get(:ZoneinfoReader), :make_signed_int32, '(Integer n { 0 <= n < 2**32 }) -> Integer r { -2**31 <= r < 2**31 && r % 2**32 == n }'

# The sign of "-0:30" is lost.
# never proved: TZInfo::DataSources::PosixTimeZoneParser#get_offset_from_hms  by: TZInfo::DataSources.const_get(:PosixTimeZoneParser).allocate.send(:get_offset_from_hms, "-0", "30", nil)
RTR.type TZInfo::DataSources.const_get(:PosixTimeZoneParser), :get_offset_from_hms, '(String h { h.match?(/\A-?\d+\z/) }, String m { m.match?(/\A\d+\z/) }, nil s) -> Integer r { r <= 0 if h.start_with?("-") }', timeout: 1
