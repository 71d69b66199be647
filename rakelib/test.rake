# frozen_string_literal: true

desc "Run the Rust tests and the specs"
task test: %w[test:rust test:ruby]

namespace :test do
  # Everything is built for release, so that one build serves the tests and the gem.
  desc "Run the Rust tests"
  task(rust: :compile) { RTR::Builder.cargo "test", "--release", "--workspace", "--quiet" }

  desc "Run the specs; with ONLY=text, those whose name has that text"
  task ruby: :compile do
    ruby Gem.bin_path("rspec-core", "rspec"), *(["--example", ENV.fetch("ONLY")] if ENV.key?("ONLY"))
  end
end
