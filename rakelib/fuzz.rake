# frozen_string_literal: true

desc "Compare the engine, and then its verdicts, with real runs of random programs"
task fuzz: %w[fuzz:differential fuzz:verdicts]

namespace :fuzz do
  campaign = lambda do |script|
    ruby "-Ilib", script, ENV.fetch("SEED", "0"), ENV.fetch("COUNT", "20000"), *ENV.fetch("JOBS", nil)
  end

  desc "Check that each mode of the engine admits real runs (SEED=0 COUNT=20000 JOBS=2 ALLOWANCE=1000000)"
  task(differential: :compile) { campaign.call("spec/differential/run.rb") }

  desc "Check verdicts on random programs against real runs (SEED=0 COUNT=20000 JOBS=2 TIMEOUT=0.3)"
  task(verdicts: :compile) { campaign.call("spec/fuzz/run.rb") }

  desc "Compare rust/regexp with Ruby on random patterns (SEED=0 COUNT=200000 REGEXP_RUBY=ruby)"
  task :regexps do
    ENV.update("REGEXP_SEED" => ENV.fetch("SEED", "0"), "REGEXP_COUNT" => ENV.fetch("COUNT", "200000"))
    RTR::Builder.cargo "test", "--release", "--package", "rtr-regexp", "--test", "against_ruby", "--", "--nocapture"
  end
end

namespace :fuzz do
  # From each target of rust/fuzz to the examples that it starts from.
  paragraphs = lambda do |pattern|
    Dir.glob(pattern).flat_map { |file| File.read(file, encoding: "UTF-8").gsub(/^#>.*\n/, "").split("\n\n") }
  end
  seeds = {
    annotation: -> { paragraphs.call("rust/syntax/tests/signatures/*").map { _1.sub(/\A(type|invariant) /, "") } },
    lowering: -> { paragraphs.call("rust/syntax/tests/lowering/*") + paragraphs.call("spec/profile/*.rb") },
    recording: -> { Dir.glob("{spec/record,rust/fuzz/seeds}/*.json").map { File.binread(_1) } }
  }

  seeds.each do |target, examples|
    desc "Fuzz the #{target} reader with cargo-fuzz, for SECONDS=180"
    task target do
      home = File.expand_path("tmp/fuzz")
      mkdir_p ["#{home}/corpus/#{target}", "#{home}/found"]
      examples.call.each_with_index { |text, index| File.binwrite("#{home}/corpus/#{target}/seed#{index}", text) }
      cp "Cargo.lock", "rust/fuzz" unless File.exist?("rust/fuzz/Cargo.lock")
      # The sanitizers need a nightly compiler, and these crates have no `unsafe`.
      RTR::Builder.cargo "fuzz", "run", "--fuzz-dir", "rust/fuzz", "--target-dir", "#{home}/target",
                         "--sanitizer", "none", "--codegen-units", "16", target.to_s, "#{home}/corpus/#{target}",
                         "--", "-timeout=10", "-max_total_time=#{ENV.fetch("SECONDS", "180")}",
                         "-artifact_prefix=#{home}/found/#{target}-"
    end
  end

  desc "Damage baselines and caches at random, and read them (SEED=0 COUNT=20000)"
  task(stored: :compile) { ruby "-Ilib", "spec/soak/damage.rb", ENV.fetch("SEED", "0"), ENV.fetch("COUNT", "20000") }
end
