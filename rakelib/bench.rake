# frozen_string_literal: true

desc "Measure speed and memory against their targets; with ONLY=startup|overhead|proofs|scale, one group"
task(bench: :compile) { ruby "bench/run.rb", *ENV.fetch("ONLY", nil) }
