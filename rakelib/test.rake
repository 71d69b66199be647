# frozen_string_literal: true

require_relative "specs"

desc "Run the Rust tests and the specs"
task test: %w[test:rust test:ruby]

namespace :test do
  # Everything is built for release, so that one build serves the tests and the gem.
  desc "Run the Rust tests"
  task(rust: :compile) { RTR::Builder.cargo "test", "--release", "--workspace", "--quiet" }

  desc "Run the specs, on every core or in JOBS processes; with ONLY=text, those whose name has that text"
  task ruby: :compile do
    abort "Some specs failed." unless Specs.pass?(*(["--example", ENV.fetch("ONLY")] if ENV.key?("ONLY")))
  end
end
