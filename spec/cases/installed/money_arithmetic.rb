# needs: money
require "rtr"
require "money"

# The money gem (6.16): arithmetic on amounts, and its currencies.
Money.rounding_mode = BigDecimal::ROUND_HALF_UP
Money.default_currency = "USD"

RTR.var_type Money, :@fractional, 'BigDecimal f { f.finite? }'
RTR.var_type Money, :@currency, 'Money::Currency'
RTR.var_type Money, :@bank, 'Money::Bank::Base'
RTR.var_type Money::Currency, :@id, 'Symbol'
RTR.var_type Money::Currency, :@subunit_to_unit, 'Integer n { n >= 1 }'

# holds: Money#negative?
RTR.type Money, :negative?, '() -> %bool r { r == (!positive? && !zero?) }'

# holds: Money#+
RTR.type Money, :+, '(Money other { other.currency.equal?(currency) }) -> Money r { r.cents == cents + other.cents }'

# holds: Money#to_d
RTR.type Money, :to_d, '() -> BigDecimal r { (r < 0) == (cents < 0) }'

# holds: Money#eql?
RTR.type Money, :eql?, '(Money other) -> %bool r { cents == other.cents if r }'

# holds: Money::Currency#==
RTR.type Money::Currency, :==, '(Money::Currency other) -> %bool r { r if id == other.id }'
