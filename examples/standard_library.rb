# frozen_string_literal: true

# `RTR.type` annotates code that you do not own. The verifier reads it where it is installed.
#
#   exe/rtr verify examples/standard_library.rb

require "rtr"
require "ipaddr"
require "matrix"
require "time"

RTR.var_type IPAddr, :@family, "Integer family { family == Socket::AF_INET || family == Socket::AF_INET6 }"
RTR.var_type IPAddr, :@addr, "Integer bits { 0 <= bits <= (@family == Socket::AF_INET ? IN4MASK : IN6MASK) }"

# Proved for all 2**128 addresses: the bit masks of the three kinds do not overlap. An `if` reads as "implies".
RTR.type IPAddr, :private?, "() -> %bool yes { !loopback? && !link_local? if yes }"

RTR.var_type Matrix, :@column_count, "Integer count { count >= 0 }"
RTR.var_type Matrix, :@rows, "Array<Array<Integer> row { row.size == @column_count }>"

# Proved for all dimensions, the empty ones too.
RTR.type Matrix, :transpose,
         "() -> Matrix flipped { flipped.row_count == column_count && flipped.column_count == row_count }"

# Proved for every year: only February is shorter than 30 days.
RTR.type Time, "self.month_days",
         "(Integer year, Integer month { 1 <= month <= 12 }) -> Integer days { (days < 30) == (month == 2) }"
