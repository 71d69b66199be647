# frozen_string_literal: true

require_relative "other_ruby"
require_relative "packages"

desc "Build the source gem, and this platform's gem for this Ruby and those in RUBIES=, into pkg/"
task :package do
  # A system's Z3 cannot be handed out.
  ENV["RTR_Z3"] ||= "wheel,source"
  Rake::Task[:compile].invoke
  others = OtherRuby.named(ENV.fetch("RUBIES", "")).to_h { [_1.minor, _1.compile] }
  mkdir_p "pkg"
  puts Packages.source("pkg"), Packages.precompiled("pkg", others)
end

namespace :test do
  desc "Install the source gem, and a git: source, from nothing. Each compiles, so this takes minutes"
  task(:package) { ruby Gem.bin_path("rspec-core", "rspec"), "spec/package/from_source.rb" }
end
