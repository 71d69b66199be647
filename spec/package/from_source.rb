# frozen_string_literal: true

require_relative "installation"

# Each of these compiles the gem, so they are run by `rake test:package` alone.
RSpec.describe "installing from source" do
  include_context "with an empty gem home"

  before { env["CARGO_TARGET_DIR"] = nil }

  def megabytes_left = Integer(succeed("du", "-sm", "gems").out[/\d+/]).tap { puts "It left #{_1} MB." }

  it "works from the source gem" do
    install(Packages.source(project.directory))
    expect(installed_verdicts).to eq(verdicts)
    expect(megabytes_left).to be < 80
  end

  it "works from a git: source in a Gemfile" do
    Packages.copy_checkout(project.path("origin"))
    git = %w[git -C origin -c user.name=Test -c user.email=test@example.com]
    [%w[init -q], %w[add .], %w[commit -q -m Gem]].each { |arguments| succeed(*git, *arguments) }
    project.write("Gemfile" => %(gem "verify", git: "file://#{project.path("origin")}"\n))

    bundle = [RbConfig.ruby, "-r", "bundler", "-r", "bundler/cli", "-e", "Bundler::CLI.start(ARGV)"]
    succeed(*bundle, "install")
    expect(project.run(*bundle, "exec", "rtr", "verify", "--format", "json", env:).verdicts).to eq(verdicts)
    expect(megabytes_left).to be < 80
  end
end
