# needs: money
require "rtr"
require "money"

# The true claims of money.rb, each broken in one place.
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

# fails: Money#-@  by: -Money.new(1)
RTR.type Money, :-@, '() -> Money r { r.cents == cents }'

# fails: Money#*  by: Money.new(1) * 2
RTR.type Money, :*, '(Integer n) -> Money r { r.cents == cents && r.currency.equal?(currency) }'

# fails: Money#<=>  by: Money.new(1) <=> Money.new(0)
RTR.type Money, :<=>, '(Money other { other.currency.equal?(currency) }) -> Integer r { r == (other.cents <=> cents) }'

# fails: Money::Allocation.generate  by: Money::Allocation.generate(1, [-1])
RTR.type Money::Allocation, 'self.generate', '(Integer amount, Array<Integer p { p >= -1 }> parts { !parts.empty? }) -> Array<Integer> r { r.size == parts.size && r.sum == amount }', raises: []

# fails: Money::Currency#code  by: Money::Currency.new("USD").code
RTR.type Money::Currency, :code, '() -> String r { r == iso_code }'

# fails: Money::Currency#exponent  by: Money::Currency.new("JPY").exponent
RTR.type Money::Currency, :exponent, '() -> Integer r { r > 0 }'

# fails: Money::Currency#<=>  by: Money::Currency.new("USD") <=> Money::Currency.new("USD")
RTR.type Money::Currency, :<=>, '(Money::Currency other) -> Integer r { r < 0 if priority <= other.priority }'
