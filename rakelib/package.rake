# frozen_string_literal: true

require "tmpdir"
require_relative "../lib/rtr/version"

package = File.expand_path("../pkg/verify-#{RTR::VERSION}.gem", __dir__)

desc "Build the gem into pkg/"
task :package do
  mkdir_p File.dirname(package)
  ruby "-S", "gem", "build", "verify.gemspec", "--output", package
end

namespace :package do
  desc "Install the gem in an empty directory, and prove a method with it"
  task check: :package do
    Dir.mktmpdir do |home|
      cp "bench/probes/small.rb", home
      ruby "-S", "gem", "install", "--local", "--no-document", "--install-dir", home, package
      sh({ "GEM_HOME" => home, "RUBYLIB" => nil }, "#{home}/bin/rtr", "verify", "--strict", "small.rb", chdir: home)
    end
  end
end
