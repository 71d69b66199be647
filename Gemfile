# frozen_string_literal: true

source "https://rubygems.org"

gemspec

gem "listen"
gem "rake"
gem "rbs"
gem "rspec"
gem "rubocop", "~> 1.39.0"

# Real code that the specs, examples and benchmarks run against.
gem "actionpack"
gem "activerecord"
gem "aggregate"
gem "bootsnap"
gem "contracts"
gem "factory_bot"
gem "mail"
gem "matrix"
gem "money"
gem "pg"
gem "railties"
gem "simplecov"
gem "sqlite3"
