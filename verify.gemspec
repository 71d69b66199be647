# frozen_string_literal: true

require_relative "lib/rtr/version"

Gem::Specification.new do |spec|
  spec.name = "verify"
  spec.version = RTR::VERSION
  spec.authors = ["The verify authors"]
  spec.license = "MIT"
  spec.summary = "Proves Ruby methods correct, or shows an input that breaks them, just before they first run"
  spec.description = <<~TEXT
    Annotate a method with refinement types, and verify proves it for all inputs or gives a counterexample that it has
    run. It works inside the live VM, so it sees mixins and generated methods. What it cannot prove is checked at run time.
  TEXT
  spec.metadata["rubygems_mfa_required"] = "true"

  spec.required_ruby_version = ">= 3.1"
  spec.requirements = ["Rust 1.95 or later", "a C and C++ compiler, and libclang", "Z3: see docs/install.md"]

  spec.files = Dir.glob(
    %w[LICENSE README.md CHANGELOG.md CONTRIBUTING.md docs/**/*.md exe/* lib/**/*.{rb,erb,css,js} sig/**/*.rbs
       Cargo.{toml,lock} .cargo/config.toml {ext,rust}/**/*.{rs,rb,rbs,toml,txt}],
    base: __dir__
  ).grep_v(%r{\Arust/(fuzz|[^/]+/(tests|examples))/})
  spec.bindir = "exe"
  spec.executables = ["rtr"]
  spec.extensions = ["ext/rtr/extconf.rb"]
end
