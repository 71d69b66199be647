# needs: active_support
require "rtr"
require "active_support"
require "active_support/core_ext"

# The true claims of active_support_collections.rb, each broken in one place.

# fails: Array#including  by: [].including(1)
RTR.type Array, :including, '(*Integer more) -> Array r { r.size == size }'

# fails: Array#in_groups  by: [].in_groups(1)
RTR.type Array, :in_groups, '(Integer n { n > 0 }) -> Array<Array> r { r.size == size }'

# fails: Array#split  by: [].split(0)
RTR.type Array, :split, '(Integer separator) -> Array<Array> r { r.size > 1 }', timeout: 1

# fails: Hash#extract!  by: {}.extract!(:a)
RTR.type Hash, :extract!, '(Symbol key) -> Hash r { !key?(key) && r.key?(key) }', timeout: 1

# fails: Object#in?  by: 1.in?([])
RTR.type Object, :in?, '(Array<Integer> list) -> %bool r { r }', timeout: 1
