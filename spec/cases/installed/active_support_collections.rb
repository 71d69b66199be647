# needs: active_support
require "rtr"
require "active_support"
require "active_support/core_ext"

# ActiveSupport (6.1): Arrays and Hashes.

# never refuted: Array#including
RTR.type Array, :including, '(*Integer more) -> Array r { r.size == size + more.size }'

# never refuted: Array#extract_options!
RTR.type Array, :extract_options!, '() -> Hash r { size == old(size) - 1 || r.empty? }'

# never refuted: Array#in_groups
RTR.type Array, :in_groups, '(Integer n { n > 0 }) -> Array<Array> r { r.size == n }'

# never refuted: Array#split
RTR.type Array, :split, '(Integer separator) -> Array<Array> r { !r.empty? }'

# never refuted: Hash#extract!
RTR.type Hash, :extract!, '(Symbol key) -> Hash r { !key?(key) && r.key?(key) == old(key?(key)) }'

# never refuted: Object#in?
RTR.type Object, :in?, '(Array<Integer> list) -> %bool r { !list.empty? if r }'
