# frozen_string_literal: true

require_relative "packages"

desc "Build the source gem, and a precompiled one for this Ruby and platform, into pkg/"
task package: :compile do
  mkdir_p "pkg"
  puts Packages.source("pkg"), Packages.precompiled("pkg")
end

namespace :test do
  desc "Install the source gem, and a git: source, from nothing. Each compiles, so this takes minutes"
  task :package do
    target = ENV.fetch("CARGO_TARGET_DIR") { File.expand_path("tmp/package/target") }
    rspec = Gem.bin_path("rspec-core", "rspec")
    sh({ "CARGO_TARGET_DIR" => target }, RbConfig.ruby, rspec, "spec/package/from_source.rb")
  end
end
