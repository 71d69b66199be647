# needs: time
require "rtr"
require "time"

# The true claims of time.rb, each broken in one place.

# fails: Time.month_days  by: Time.send(:month_days, 2000, 13)
RTR.type Time, 'self.month_days', '(Integer year, Integer month { 1 <= month <= 13 }) -> Integer r { 28 <= r <= 31 && (r < 30) == (month == 2) }'

# fails: Time.apply_offset  by: Time.send(:apply_offset, 2000, 1, 31, 0, 0, 0, 0)
RTR.type Time, 'self.apply_offset', '(Integer y, Integer mon { 1 <= mon <= 12 }, Integer d { 1 <= d <= month_days(y, mon) }, Integer h { 0 <= h < 24 }, Integer min { 0 <= min < 60 }, Integer s { 0 <= s < 60 }, Integer off { off.abs < 86_400 }) -> [Integer, Integer a { 1 <= a <= 12 }, Integer b { 1 <= b <= 30 }, Integer c { 0 <= c < 24 }, Integer e { 0 <= e < 60 }, Integer f { 0 <= f < 60 }]'

# fails: Time.zone_utc?  by: Time.send(:zone_utc?, "-00:00")
RTR.type Time, 'self.zone_utc?', '(String zone) -> %bool r { zone.size <= 5 if r }'
