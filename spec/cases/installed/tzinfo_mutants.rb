# needs: tzinfo
require "rtr"
require "tzinfo"

# The true claims of tzinfo.rb, each broken in one place.
RTR.var_type TZInfo::TimezoneOffset, :@base_utc_offset, 'Integer'
RTR.var_type TZInfo::TimezoneOffset, :@std_offset, 'Integer'
RTR.var_type TZInfo::TimezoneOffset, :@observed_utc_offset, 'Integer o { o == @base_utc_offset + @std_offset }'
RTR.var_type TZInfo::TimezoneOffset, :@abbreviation, 'String'
RTR.var_type TZInfo::Timestamp, :@value, 'Integer'
RTR.var_type TZInfo::Timestamp, :@sub_second, '0 or Rational s { 0 <= s < 1 }'
RTR.var_type TZInfo::Timestamp, :@utc_offset, 'Integer or nil'
RTR.var_type TZInfo::Timestamp, :@utc, '%bool or nil u { u.nil? == @utc_offset.nil? && (!u || @utc_offset == 0) }'

# fails: TZInfo::TimezoneOffset#initialize  by: TZInfo::TimezoneOffset.new(0, 1, +"A")
RTR.type TZInfo::TimezoneOffset, :initialize, '(Integer base, Integer std, String name) -> self r { r.observed_utc_offset == base && r.abbreviation.frozen? }'

# fails: TZInfo::TimezoneOffset#dst?  by: TZInfo::TimezoneOffset.new(0, -1, +"A").dst?
RTR.type TZInfo::TimezoneOffset, :dst?, '() -> %bool r { r == (observed_utc_offset > base_utc_offset) }'

# fails: TZInfo::TimezoneOffset#==  by: TZInfo::TimezoneOffset.new(0, 0, +"A") == TZInfo::TimezoneOffset.new(0, 0, +"A")
RTR.type TZInfo::TimezoneOffset, :==, '(TZInfo::TimezoneOffset or nil other) -> %bool r { equal?(other) if r }'

# fails: TZInfo::Timestamp#initialize  by: TZInfo::Timestamp.new(0, 1/2r, nil)
RTR.type TZInfo::Timestamp, :initialize, '(Integer value, Integer or Rational sub, Integer or :utc or nil offset) -> self r { r.value == value && r.sub_second == 0 }', raises: [ArgumentError, RangeError]

# fails: TZInfo::Timestamp#<=>  by: TZInfo::Timestamp.new(0, 1/2r, nil) <=> TZInfo::Timestamp.new(0, 0, nil)
RTR.type TZInfo::Timestamp, :<=>, '(TZInfo::Timestamp t) -> Integer or nil r { r == (value <=> t.value) if r }'

# fails: TZInfo::Timestamp#add_and_set_utc_offset  by: TZInfo::Timestamp.new(0, 0, nil).add_and_set_utc_offset(0, :utc)
RTR.type TZInfo::Timestamp, :add_and_set_utc_offset, '(Integer seconds, Integer or :utc or nil offset) -> TZInfo::Timestamp r { r.value == value + seconds && r.utc_offset == offset }', raises: []
