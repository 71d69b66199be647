# needs: money
require "rtr"
require "money"

# The money gem (6.16).
Money.rounding_mode = BigDecimal::ROUND_HALF_UP
Money.default_currency = "USD"

RTR.var_type Money, :@fractional, 'BigDecimal f { f.finite? }'
RTR.var_type Money, :@currency, 'Money::Currency'
RTR.var_type Money, :@bank, 'Money::Bank::Base'
RTR.var_type Money::Currency, :@id, 'Symbol'
RTR.var_type Money::Currency, :@priority, 'Integer'
RTR.var_type Money::Currency, :@iso_code, 'String'
RTR.var_type Money::Currency, :@iso_numeric, 'String or nil'
RTR.var_type Money::Currency, :@symbol, 'String or nil'
RTR.var_type Money::Currency, :@subunit_to_unit, 'Integer n { n >= 1 }'

# holds: Money#-@
RTR.type Money, :-@, '() -> Money r { r.cents == -cents }'

# holds: Money#*
RTR.type Money, :*, '(Integer n) -> Money r { r.cents == cents * n && r.currency.equal?(currency) }'

# holds: Money#<=>
RTR.type Money, :<=>, '(Money other { other.currency.equal?(currency) }) -> Integer r { r == (cents <=> other.cents) }'

# not yet proved: Money::Allocation.generate
RTR.type Money::Allocation, 'self.generate', '(Integer amount, Array<Integer p { p >= 0 }> parts { !parts.empty? }) -> Array<Integer> r { r.size == parts.size && r.sum == amount }', raises: [], timeout: 1

# holds: Money::Currency#code
RTR.type Money::Currency, :code, '() -> String r { r == symbol || r == iso_code }'

# holds: Money::Currency#exponent
RTR.type Money::Currency, :exponent, '() -> Integer r { r >= 0 }'

# holds: Money::Currency#<=>
RTR.type Money::Currency, :<=>, '(Money::Currency other) -> Integer r { r < 0 if priority < other.priority }'

# Without a numeric code it answers nil, not false.
# fails: Money::Currency#iso?  by: Money::Currency.register(priority: 1, iso_code: "PTS", subunit_to_unit: 1); Money::Currency.new("PTS").iso?
RTR.type Money::Currency, :iso?, '() -> %bool'
