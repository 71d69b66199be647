# needs: money
require "rtr"
require "money"

# The true claims of money_arithmetic.rb, each broken in one place.
Money.rounding_mode = BigDecimal::ROUND_HALF_UP
Money.default_currency = "USD"

RTR.var_type Money, :@fractional, 'BigDecimal f { f.finite? }'
RTR.var_type Money, :@currency, 'Money::Currency'
RTR.var_type Money, :@bank, 'Money::Bank::Base'
RTR.var_type Money::Currency, :@id, 'Symbol'
RTR.var_type Money::Currency, :@subunit_to_unit, 'Integer n { n >= 1 }'

# fails: Money#negative?  by: Money.new(0).negative?
RTR.type Money, :negative?, '() -> %bool r { r == (!positive?) }'

# fails: Money#+  by: Money.new(1) + Money.new(1)
RTR.type Money, :+, '(Money other { other.currency.equal?(currency) }) -> Money r { r.cents == cents - other.cents }'

# fails: Money#to_d  by: Money.new(0).to_d
RTR.type Money, :to_d, '() -> BigDecimal r { (r < 0) == (cents <= 0) }'

# fails: Money#eql?  by: Money.new(0).eql?(Money.new(0, "EUR"))
RTR.type Money, :eql?, '(Money other) -> %bool r { currency.equal?(other.currency) if r }'

# fails: Money::Currency#==  by: Money::Currency.new("USD") == Money::Currency.new("EUR")
RTR.type Money::Currency, :==, '(Money::Currency other) -> %bool r { r if id != other.id }'
