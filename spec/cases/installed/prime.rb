# needs: prime
require "rtr"
require "prime"

# The prime gem (0.1).
RTR.var_type Prime::Generator23, :@prime, 'Integer p { p >= 1 }'
RTR.var_type Prime::Generator23, :@step, 'Integer or nil s { s.nil? ? @prime <= 3 : @prime >= 5 && (s == 2 && @prime % 6 == 5 || s == 4 && @prime % 6 == 1) }'

# holds: Prime::Generator23#succ
RTR.type Prime::Generator23, :succ, '() -> Integer r { r > old(@prime) && (r <= 3 || r % 2 != 0 && r % 3 != 0) }'

# holds: Prime#int_from_prime_division
RTR.type Prime, :int_from_prime_division, '(Array<[Integer p { p >= 2 }, Integer e { e >= 0 }]> factors) -> Integer r { r >= 1 }'

# not yet proved: Prime#prime_division
RTR.type Prime, :prime_division, '(Integer n { n >= 1 }) -> Array<[Integer p { p >= 2 }, Integer e { e >= 1 }]>', timeout: 1

# not yet proved: Integer#prime?
RTR.type Integer, :prime?, '() -> %bool r { self == 2 || self > 2 && odd? if r }', timeout: 1
