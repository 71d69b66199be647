# needs: active_support
require "rtr"
require "active_support"
require "active_support/core_ext"

# The true claims of active_support.rb, each broken in one place.
RTR.var_type ActiveSupport::Duration, :@value, 'Integer'
RTR.var_type ActiveSupport::Duration, :@parts, 'Hash<Symbol, Integer>'
RTR.var_type ActiveSupport::Duration::Scalar, :@value, 'Integer'
RTR.var_type ActiveSupport::SafeBuffer, :@html_safe, '%bool'

# fails: Integer#multiple_of?  by: 0.multiple_of?(0)
RTR.type Integer, :multiple_of?, '(Integer n) -> %bool r { r == (n == 0 ? false : self / n * n == self) }', raises: []

# fails: Integer#kilobytes  by: 1.kilobytes
RTR.type Integer, :kilobytes, '() -> Integer r { r * 1000 == megabytes }'

# fails: Array#second  by: [1, 2].second
RTR.type Array, :second, '() -> %any r { r.nil? if size <= 2 }'

# fails: Array#from  by: [].from(1)
RTR.type Array, :from, '(Integer i { i >= 0 }) -> Array r { r.size == size - i }'

# fails: Array#to  by: [1].to(0)
RTR.type Array, :to, '(Integer i { i >= 0 }) -> Array r { r.size == [i, size].min }'

# fails: Array.wrap  by: Array.wrap([])
RTR.type Array, 'self.wrap', '(Array<Integer> or Integer or nil x) -> Array<Integer> r { r.empty? == x.nil? }'

# fails: Hash#reverse_merge  by: {}.reverse_merge({ a: 1 })
RTR.type Hash, :reverse_merge, '(Hash<Symbol, Integer> defaults) -> Hash r { defaults.keys.all? { |key| key?(key) } }', timeout: 1

# fails: String#first  by: "".first(1)
RTR.type String, :first, '(Integer n { n >= 0 }) -> String r { start_with?(r) && r.size == n }', raises: []

# fails: String#last  by: "ab".last(1)
RTR.type String, :last, '(Integer n { n >= 0 }) -> String r { start_with?(r) && r.size == [n, size].min }', raises: [], timeout: 30

# fails: String#blank?  by: " ".blank?
RTR.type String, :blank?, '() -> %bool r { empty? if r }'

# fails: Time.days_in_month  by: Time.days_in_month(2, 2001)
RTR.type Time, 'self.days_in_month', '(Integer month { 1 <= month <= 12 }, Integer year) -> Integer r { 29 <= r <= 31 }'

# fails: Time.days_in_year  by: Time.days_in_year(2004)
RTR.type Time, 'self.days_in_year', '(Integer year) -> Integer r { r == 365 || r == 366 && year % 8 == 0 }'

# fails: Date#on_weekend?  by: Date.new(2000, 1, 1).on_weekend?
RTR.type Date, :on_weekend?, '() -> %bool r { r == sunday? }'

# fails: Date#days_to_week_start  by: Date.new(2000, 1, 1).days_to_week_start(:sunday)
RTR.type Date, :days_to_week_start, '(:monday or :sunday start) -> Integer r { 0 <= r < 6 && (r == 0) == (start == :monday ? monday? : sunday?) }'

# fails: ActiveSupport::Duration.minutes  by: ActiveSupport::Duration.minutes(1)
RTR.type ActiveSupport::Duration, 'self.minutes', '(Integer n) -> ActiveSupport::Duration r { r.value == n }'

# fails: ActiveSupport::Duration.build  by: ActiveSupport::Duration.build(-1)
RTR.type ActiveSupport::Duration, 'self.build', '(Integer seconds) -> ActiveSupport::Duration r { r.value == seconds.abs }'

# fails: ActiveSupport::Duration#-@  by: -(1.hour)
RTR.type ActiveSupport::Duration, :-@, '() -> ActiveSupport::Duration r { r.value == value }'

# fails: ActiveSupport::Duration#<=>  by: 1.second <=> 0
RTR.type ActiveSupport::Duration, :<=>, '(ActiveSupport::Duration or Integer other) -> Integer r { r == (other.to_i <=> to_i) }'

# fails: ActiveSupport::Duration::Scalar#+  by: ActiveSupport::Duration::Scalar.new(0) + 1
RTR.type ActiveSupport::Duration::Scalar, :+, '(Integer n) -> ActiveSupport::Duration::Scalar r { r.value == value - n }'
