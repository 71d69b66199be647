# needs: benchmark
require "rtr"
require "benchmark"

# The standard library's Benchmark::Tms.
%i[@utime @stime @cutime @cstime @real @total].each { |field| RTR.var_type Benchmark::Tms, field, 'Float t { t >= 0 }' }
RTR.var_type Benchmark::Tms, :@label, 'String'

# holds: Benchmark::Tms#+
RTR.type Benchmark::Tms, :+, '(Benchmark::Tms other) -> Benchmark::Tms r { r.real >= real && r.real >= other.real }'

# holds: Benchmark::Tms#to_a
RTR.type Benchmark::Tms, :to_a, '() -> [String, Float, Float, Float, Float, Float] r { r.last == real }'

# The mean of no runs is NaN.
# fails: Benchmark::Tms#/  by: Benchmark::Tms.new / 0
RTR.type Benchmark::Tms, :/, '(Integer runs { runs >= 0 }) -> Benchmark::Tms r { !r.real.nan? }'
