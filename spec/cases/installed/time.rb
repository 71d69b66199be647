# needs: time
require "rtr"
require "time"

# The standard library's time (0.2): the arithmetic behind Time.parse.

# holds: Time.month_days
RTR.type Time, 'self.month_days', '(Integer year, Integer month { 1 <= month <= 12 }) -> Integer r { 28 <= r <= 31 && (r < 30) == (month == 2) }'

# holds: Time.apply_offset
RTR.type Time, 'self.apply_offset', '(Integer y, Integer mon { 1 <= mon <= 12 }, Integer d { 1 <= d <= month_days(y, mon) }, Integer h { 0 <= h < 24 }, Integer min { 0 <= min < 60 }, Integer s { 0 <= s < 60 }, Integer off { off.abs < 86_400 }) -> [Integer, Integer a { 1 <= a <= 12 }, Integer b { 1 <= b <= 31 }, Integer c { 0 <= c < 24 }, Integer e { 0 <= e < 60 }, Integer f { 0 <= f < 60 }]'

# holds: Time.zone_utc?
RTR.type Time, 'self.zone_utc?', '(String zone) -> %bool r { zone.size <= 6 if r }'
