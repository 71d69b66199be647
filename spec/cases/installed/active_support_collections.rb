# needs: active_support
require "rtr"
require "active_support"
require "active_support/core_ext"

# ActiveSupport (6.1): Arrays and Hashes.

# holds: Array#including
RTR.type Array, :including, '(*Integer more) -> Array r { r.size == size + more.size }'

# It asks its last element `is_a?`, which not every object answers.
# fails: Array#extract_options!  by: [BasicObject.new].extract_options!
RTR.type Array, :extract_options!, '() -> Hash r { size == old(size) - 1 || r.empty? }'

# holds: Array#in_groups
RTR.type Array, :in_groups, '(Integer n { n > 0 }) -> Array<Array> r { r.size == n }'

# not yet proved: Array#split
RTR.type Array, :split, '(Integer separator) -> Array<Array> r { !r.empty? }', timeout: 1

# not yet proved: Hash#extract!
RTR.type Hash, :extract!, '(Symbol key) -> Hash r { !key?(key) && r.key?(key) == old(key?(key)) }', timeout: 1

# not yet proved: Object#in?
RTR.type Object, :in?, '(Array<Integer> list) -> %bool r { !list.empty? if r }', timeout: 1
