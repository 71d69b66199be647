# frozen_string_literal: true

# A precompiled gem has a binary for each minor version of Ruby, as rake-compiler lays them out.
minor = RUBY_VERSION[/\A\d+\.\d+/]
require_relative File.directory?("#{__dir__}/#{minor}") ? "#{minor}/rtr" : "rtr"
