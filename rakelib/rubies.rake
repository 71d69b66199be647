# frozen_string_literal: true

require_relative "other_ruby"

namespace :test do
  # Those that need no gem but RSpec, and those that come with Ruby.
  specs = ENV.fetch("SPECS") { <<~NAMES }.split
    spec/cases_spec.rb spec/runtime_spec.rb spec/runtime spec/cli_spec.rb spec/cache_spec.rb spec/record
    spec/runs_spec.rb spec/secrets_spec.rb spec/catalogue_spec.rb spec/check_spec.rb spec/suggest_spec.rb
    spec/comments_spec.rb spec/ignores_spec.rb spec/lsp_spec.rb
  NAMES

  desc "Run the cases and more on this Ruby and 3.2 to 4.0; RUBIES= takes other versions or paths, SPECS= other specs"
  task rubies: :compile do
    failed = OtherRuby.named(ENV.fetch("RUBIES", "3.2,3.3,3.4,4.0")).reject { _1.passes?(specs) }.map(&:name)
    here = ENV.key?("RUBIES") || Specs.pass?(*specs)
    failed.unshift(RUBY_VERSION) unless here
    abort "The specs failed on #{failed.join(", ")}." if failed.any?
  end
end
