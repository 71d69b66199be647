# needs: tzinfo
require "rtr"
require "tzinfo"

# TZInfo (2.0).
RTR.var_type TZInfo::TimezoneOffset, :@base_utc_offset, 'Integer'
RTR.var_type TZInfo::TimezoneOffset, :@std_offset, 'Integer'
RTR.var_type TZInfo::TimezoneOffset, :@observed_utc_offset, 'Integer o { o == @base_utc_offset + @std_offset }'
RTR.var_type TZInfo::TimezoneOffset, :@abbreviation, 'String'
RTR.var_type TZInfo::Timestamp, :@value, 'Integer'
RTR.var_type TZInfo::Timestamp, :@sub_second, '0 or Rational s { 0 <= s < 1 }'
RTR.var_type TZInfo::Timestamp, :@utc_offset, 'Integer or nil'
RTR.var_type TZInfo::Timestamp, :@utc, '%bool or nil u { u.nil? == @utc_offset.nil? && (!u || @utc_offset == 0) }'

# holds: TZInfo::TimezoneOffset#initialize
RTR.type TZInfo::TimezoneOffset, :initialize, '(Integer base, Integer std, String name) -> self r { r.observed_utc_offset == base + std && r.abbreviation.frozen? }'

# holds: TZInfo::TimezoneOffset#dst?
RTR.type TZInfo::TimezoneOffset, :dst?, '() -> %bool r { r == (observed_utc_offset != base_utc_offset) }'

# holds: TZInfo::TimezoneOffset#==
RTR.type TZInfo::TimezoneOffset, :==, '(TZInfo::TimezoneOffset or nil other) -> %bool r { observed_utc_offset == other.observed_utc_offset if r }'

# holds: TZInfo::Timestamp#initialize
RTR.type TZInfo::Timestamp, :initialize, '(Integer value, Integer or Rational sub, Integer or :utc or nil offset) -> self r { r.value == value && r.sub_second == sub }', raises: [ArgumentError, RangeError]

# holds: TZInfo::Timestamp#<=>
RTR.type TZInfo::Timestamp, :<=>, '(TZInfo::Timestamp t) -> Integer or nil r { r == (value + sub_second <=> t.value + t.sub_second) if r }'

# holds: TZInfo::Timestamp#add_and_set_utc_offset
RTR.type TZInfo::Timestamp, :add_and_set_utc_offset, '(Integer seconds, Integer or :utc or nil offset) -> TZInfo::Timestamp r { r.value == value + seconds && r.utc_offset == (offset == :utc ? 0 : offset) }', raises: []
