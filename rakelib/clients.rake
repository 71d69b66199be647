# frozen_string_literal: true

namespace :test do
  desc "Test the language server in Neovim and Ruby LSP, and the HTML page in Chromium; installs them on Debian"
  task clients: :compile do
    home = File.expand_path("../tmp/clients", __dir__)
    packages = %w[neovim chromium chromium-driver ruby-selenium-webdriver]
    unless system("dpkg", "--status", *packages, out: File::NULL, err: File::NULL)
      sh(*("sudo" unless Process.euid.zero?), "apt-get", "install", "-y", "-qq", "--no-install-recommends", *packages)
    end
    sh(*%w[micromamba create -y -q -c conda-forge ruby=3.4 -p], "#{home}/ruby") unless File.exist?("#{home}/ruby")
    sh "bin/debian-gems", "#{home}/gems", "ruby-ruby-lsp", "ruby-language-server-protocol"
    gems = ["#{home}/gems", *Dir.glob("#{home}/ruby/lib/ruby/gems/*")].join(":")
    sh({ "RUBY_LSP_RUBY" => "#{home}/ruby/bin/ruby", "RUBY_LSP_GEMS" => gems }, "rspec", *Dir.glob("spec/clients/*.rb"))
  end
end
