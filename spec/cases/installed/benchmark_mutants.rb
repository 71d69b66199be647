# needs: benchmark
require "rtr"
require "benchmark"

# The true claims of benchmark.rb, each broken in one place.
%i[@utime @stime @cutime @cstime @real @total].each { |field| RTR.var_type Benchmark::Tms, field, 'Float t { t >= 0 }' }
RTR.var_type Benchmark::Tms, :@label, 'String'

# fails: Benchmark::Tms#+  by: Benchmark::Tms.new + Benchmark::Tms.new
RTR.type Benchmark::Tms, :+, '(Benchmark::Tms other) -> Benchmark::Tms r { r.real > real && r.real >= other.real }'

# fails: Benchmark::Tms#to_a  by: Benchmark::Tms.new(1.0).to_a
RTR.type Benchmark::Tms, :to_a, '() -> [String, Float, Float, Float, Float, Float] r { r.last == utime }'
