# frozen_string_literal: true

desc "Run rustfmt, Clippy, RuboCop and rbs validate"
task lint: %w[lint:rustfmt lint:clippy lint:rubocop lint:rbs]

namespace :lint do
  task(:rustfmt) { RTR::Builder.cargo "fmt", "--all", "--check" }

  task clippy: :compile do
    RTR::Builder.cargo "clippy", "--release", "--workspace", "--all-targets", "--quiet", "--", "--deny", "warnings"
  end

  task(:rubocop) { ruby Gem.bin_path("rubocop", "rubocop") }

  task(:rbs) { ruby Gem.bin_path("rbs", "rbs"), "-I", "sig", "validate", "--silent" }
end
