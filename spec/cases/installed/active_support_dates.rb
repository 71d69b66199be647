# needs: active_support
require "rtr"
require "active_support"
require "active_support/core_ext"

# ActiveSupport (6.1): calendar arithmetic.

# holds: Date#tomorrow
RTR.type Date, :tomorrow, '() -> Date r { r.jd == jd + 1 }'

# holds: Date#next_occurring
RTR.type Date, :next_occurring, '(:monday day) -> Date r { r.monday? && 1 <= r.jd - jd <= 7 }'

# holds: Date#beginning_of_week
RTR.type Date, :beginning_of_week, '(:monday start) -> Date r { r.monday? && 0 <= jd - r.jd < 7 }', timeout: 1

# not yet proved: Date#end_of_month
RTR.type Date, :end_of_month, '() -> Date r { r.month == month && r.day >= 28 if year > 1600 }', timeout: 1

# holds: Date#beginning_of_quarter
RTR.type Date, :beginning_of_quarter, '() -> Date r { r.day == 1 && r.month % 3 == 1 && r.year == year if year > 1600 }'
