# frozen_string_literal: true

desc "Measure speed and memory against their targets; with ONLY=name, one group of bench/groups.rb"
task(bench: :compile) { ruby "bench/run.rb", *ENV.fetch("ONLY", nil) }
