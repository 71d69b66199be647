# needs: prime
require "rtr"
require "prime"

# The true claims of prime.rb, each broken in one place.
RTR.var_type Prime::Generator23, :@prime, 'Integer p { p >= 1 }'
RTR.var_type Prime::Generator23, :@step, 'Integer or nil s { s.nil? ? @prime <= 3 : @prime >= 5 && (s == 2 && @prime % 6 == 5 || s == 4 && @prime % 6 == 1) }'

# fails: Prime::Generator23#succ  by: Prime::Generator23.new.tap(&:succ).succ
RTR.type Prime::Generator23, :succ, '() -> Integer r { r > old(@prime) && (r <= 2 || r % 2 != 0 && r % 3 != 0) }'

# fails: Prime#int_from_prime_division  by: Prime.instance.int_from_prime_division([])
RTR.type Prime, :int_from_prime_division, '(Array<[Integer p { p >= 2 }, Integer e { e >= 0 }]> factors) -> Integer r { r >= 2 }'

# fails: Prime#prime_division  by: Prime.instance.prime_division(-1)
RTR.type Prime, :prime_division, '(Integer n { n != 0 }) -> Array<[Integer p { p >= 2 }, Integer e { e >= 1 }]>'

# fails: Integer#prime?  by: 2.prime?
RTR.type Integer, :prime?, '() -> %bool r { self > 2 && odd? if r }'
