# needs: active_support
require "rtr"
require "active_support"
require "active_support/core_ext"

# The true claims of active_support_dates.rb, each broken in one place.

# fails: Date#tomorrow  by: Date.new(2020, 1, 1).tomorrow
RTR.type Date, :tomorrow, '() -> Date r { r.jd == jd }'

# fails: Date#next_occurring  by: Date.new(2024, 1, 1).next_occurring(:monday)
RTR.type Date, :next_occurring, '(:monday day) -> Date r { r.monday? && 1 <= r.jd - jd <= 6 }'

# fails: Date#beginning_of_week  by: Date.new(2024, 1, 7).beginning_of_week(:monday)
RTR.type Date, :beginning_of_week, '(:monday start) -> Date r { r.monday? && 0 <= jd - r.jd < 6 }'

# fails: Date#end_of_month  by: Date.new(2023, 2, 1).end_of_month
RTR.type Date, :end_of_month, '() -> Date r { r.month == month && r.day >= 29 if year > 1600 }', timeout: 30

# fails: Date#beginning_of_quarter  by: Date.new(2023, 2, 1).beginning_of_quarter
RTR.type Date, :beginning_of_quarter, '() -> Date r { r.day == 1 && r.month % 3 == 0 && r.year == year if year > 1600 }'
