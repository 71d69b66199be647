# needs: ruby-progressbar
require "rtr"
require "ruby-progressbar"

# ruby-progressbar (1.11).
RTR.var_type ProgressBar::Progress, :@total, 'Integer or nil t { t.nil? || t >= 0 }'
RTR.var_type ProgressBar::Progress, :@progress, 'Integer n { n >= 0 && (@total.nil? || n <= @total) }'

# holds: ProgressBar::Progress#percentage_completed
RTR.type ProgressBar::Progress, :percentage_completed, '() -> Integer r { 0 <= r <= 100 }'

# holds: ProgressBar::Timer#divide_seconds
RTR.type ProgressBar::Timer, :divide_seconds, '(Integer total { total >= 0 }) -> [Integer, Integer m { 0 <= m < 60 }, Integer s { 0 <= s < 60 }] r { r[0] * 3600 + r[1] * 60 + r[2] == total }'
