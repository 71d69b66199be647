# needs: active_support
require "rtr"
require "active_support"
require "active_support/core_ext"

# ActiveSupport (6.1): its core extensions, and durations of whole seconds.
RTR.var_type ActiveSupport::Duration, :@value, 'Integer'
RTR.var_type ActiveSupport::Duration, :@parts, 'Hash<Symbol, Integer>'
RTR.var_type ActiveSupport::Duration::Scalar, :@value, 'Integer'
RTR.var_type ActiveSupport::SafeBuffer, :@html_safe, '%bool'

# holds: Integer#multiple_of?
RTR.type Integer, :multiple_of?, '(Integer n) -> %bool r { r == (n == 0 ? zero? : self / n * n == self) }', raises: []

# holds: Integer#kilobytes
RTR.type Integer, :kilobytes, '() -> Integer r { r * 1024 == megabytes }'

# holds: Array#second
RTR.type Array, :second, '() -> %any r { r.nil? if size < 2 }'

# holds: Array#from
RTR.type Array, :from, '(Integer i { i >= 0 }) -> Array r { r.size == [size - i, 0].max }'

# holds: Array#to
RTR.type Array, :to, '(Integer i { i >= 0 }) -> Array r { r.size == [i + 1, size].min }'

# Given a block, it answers with the padded array, not with the groups.
# not yet refuted: Array#in_groups_of  by: [1].in_groups_of(1) { nil }
RTR.type Array, :in_groups_of, '(Integer n { n > 0 }) -> Array<Array group { group.size == n }>', raises: [], timeout: 1

# holds: Array.wrap
RTR.type Array, 'self.wrap', '(Array<Integer> or Integer or nil x) -> Array<Integer> r { r.empty? == (x.nil? || x == []) }'

# Given a block, it counts only what the block accepts.
# fails: Array#many?  by: [1, 2].many? { false }
RTR.type Array, :many?, '() -> %bool r { r == (size > 1) }'

# not yet proved: Hash#reverse_merge
RTR.type Hash, :reverse_merge, '(Hash<Symbol, Integer> defaults) -> Hash r { defaults.keys.all? { |key| r.key?(key) } }', timeout: 1

# holds: String#first
RTR.type String, :first, '(Integer n { n >= 0 }) -> String r { start_with?(r) && r.size == [n, size].min }', raises: []

# holds: String#last
RTR.type String, :last, '(Integer n { n >= 0 }) -> String r { end_with?(r) && r.size == [n, size].min }', raises: []

# holds: String#blank?
RTR.type String, :blank?, '() -> %bool r { !include?("a") if r }'

# holds: Time.days_in_month
RTR.type Time, 'self.days_in_month', '(Integer month { 1 <= month <= 12 }, Integer year) -> Integer r { 28 <= r <= 31 }'

# holds: Time.days_in_year
RTR.type Time, 'self.days_in_year', '(Integer year) -> Integer r { r == 365 || r == 366 && year % 4 == 0 }'

# holds: Date#on_weekend?
RTR.type Date, :on_weekend?, '() -> %bool r { r == (saturday? || sunday?) }'

# holds: Date#days_to_week_start
RTR.type Date, :days_to_week_start, '(:monday or :sunday start) -> Integer r { 0 <= r < 7 && (r == 0) == (start == :monday ? monday? : sunday?) }'

# holds: ActiveSupport::Duration.minutes
RTR.type ActiveSupport::Duration, 'self.minutes', '(Integer n) -> ActiveSupport::Duration r { r.value == 60 * n }'

# holds: ActiveSupport::Duration.build
RTR.type ActiveSupport::Duration, 'self.build', '(Integer seconds) -> ActiveSupport::Duration r { r.value == seconds }'

# holds: ActiveSupport::Duration#-@
RTR.type ActiveSupport::Duration, :-@, '() -> ActiveSupport::Duration r { r.value == -value }'

# holds: ActiveSupport::Duration#<=>
RTR.type ActiveSupport::Duration, :<=>, '(ActiveSupport::Duration or Integer other) -> Integer r { r == (to_i <=> other.to_i) }'

# holds: ActiveSupport::Duration::Scalar#+
RTR.type ActiveSupport::Duration::Scalar, :+, '(Integer n) -> ActiveSupport::Duration::Scalar r { r.value == value + n }'

# A duration may be zero.
# fails: ActiveSupport::Duration::Scalar#/  by: ActiveSupport::Duration::Scalar.new(1) / 0.seconds
RTR.type ActiveSupport::Duration::Scalar, :/, '(ActiveSupport::Duration other) -> Integer'

# The omission is kept whole, though it may be longer than the limit, and than the text.
# fails: String#truncate  by: "ab".truncate(1)
RTR.type String, :truncate, '(Integer limit { limit >= 0 }) -> String r { r.size <= limit }'

# An empty range is said to overlap any range that covers its start.
# fails: Range#overlaps?  by: (1..5).overlaps?(3..2)
RTR.type Range, :overlaps?, '(Range<Integer> other) -> %bool r { other.begin <= other.end if r }', timeout: 1
