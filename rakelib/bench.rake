# frozen_string_literal: true

desc "Measure speed and memory against their targets; ONLY=a,b picks groups, WRITE=1 updates docs/performance.md"
task(bench: :compile) { ruby "bench/run.rb", *ENV.fetch("ONLY", "").split(","), *("--write" if ENV["WRITE"]) }
