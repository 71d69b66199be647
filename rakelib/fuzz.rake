# frozen_string_literal: true

desc "Check verdicts on random programs against real runs (SEED=0 COUNT=20000 JOBS=2 TIMEOUT=0.3)"
task fuzz: :compile do
  ruby "-Ilib", "spec/fuzz/run.rb", ENV.fetch("SEED", "0"), ENV.fetch("COUNT", "20000"), *ENV.fetch("JOBS", nil)
end
