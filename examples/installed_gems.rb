# frozen_string_literal: true

# Three proofs and a surprise, in gems that every Rails application loads.
#
#   exe/rtr verify examples/installed_gems.rb

require "rtr"
require "active_support/core_ext/array/access"
require "active_support/core_ext/string/access"
require "active_support/core_ext/string/filters"
require "rack"

RTR.var_type Rack::Response, :@status, "Integer"

# Proved: every status that Rack would follow is in the 300s.
RTR.type Rack::Response, :redirect?, "() -> %bool yes { redirection? if yes }"

# Proved for strings of any length. `raises: []` adds that no exception escapes.
RTR.type String, :first, "(Integer limit { limit >= 0 }) -> String head { start_with?(head) && head.size <= limit }",
         raises: []

# Proved for arrays of any size, wherever the index falls.
RTR.type Array, :from, "(Integer index { index >= 0 }) -> Array rest { rest.size == [size - index, 0].max }"

# Refuted: ActiveSupport's `truncate` can overrun its limit, and even make a string longer.
RTR.type String, :truncate, "(Integer limit { limit > 0 }) -> String short { short.size <= limit }"
