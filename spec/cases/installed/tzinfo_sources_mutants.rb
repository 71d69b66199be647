# needs: tzinfo
require "rtr"
require "tzinfo"

# The true claims of tzinfo_sources.rb, each broken in one place.

# fails: TZInfo::DataSources::ZoneinfoReader#make_signed_int32  by: TZInfo::DataSources.const_get(:ZoneinfoReader).allocate.send(:make_signed_int32, 2**31)
RTR.type TZInfo::DataSources.const_get(:ZoneinfoReader), :make_signed_int32, '(Integer n { 0 <= n < 2**32 }) -> Integer r { 0 <= r < 2**31 && r % 2**32 == n }'
