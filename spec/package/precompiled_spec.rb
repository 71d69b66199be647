# frozen_string_literal: true

require_relative "installation"

RSpec.describe "the precompiled gem" do
  include_context "with an empty gem home"

  let(:minor) { RUBY_VERSION[/\A\d+\.\d+/] }

  # A binary may name neither a directory of the build nor libruby, which another build of this Ruby need not have.
  def expect_portable_binaries(home)
    return unless RUBY_PLATFORM.include?("linux")

    binaries = Dir["#{home}/lib/rtr/{#{minor}/rtr.so,solver/rtr-solver}"]
    headers = succeed("readelf", "--dynamic", *binaries).out
    expect(headers.scan(/\(R(?:UN)?PATH\).*\[(.*)\]/).flatten).to all(eq("$ORIGIN"))
    expect(headers).to include("(NEEDED)")
    expect(headers).not_to include("libruby")
  end

  it "installs with no compiler, and runs with its own Z3 and this Ruby's binary" do
    skip "this build has the system's Z3, which no gem can carry" unless Packages.portable?
    project.write("other.so" => "not for this Ruby", "run.rb" => %(require "./lib/clock"\nClock.new.tick(1)))
    gem = Packages.precompiled(project.directory, "3.0" => project.path("other.so"))
    env["CARGO"] = "false"
    install(gem)

    expect(installed_verdicts).to eq(verdicts)
    expect(succeed(installed_command, "--version").out).to match(/^Z3 \d.* from /)
    succeed(installed_command, "record", "--", RbConfig.ruby, "run.rb")
    expect(succeed(installed_command, "contracts").out).to include("def tick: (Integer")

    home = Dir[project.path("gems/gems/verify-*")].first
    expect(Dir.glob("**/rtr.{so,bundle}", base: "#{home}/lib/rtr").map { File.dirname(_1) }).to eq(["3.0", minor])
    expect(File.read("#{home}/LICENSE-Z3.txt")).to include("Microsoft Corporation", "MIT License")
    expect(Gem::Package.new(gem).spec.required_ruby_version.as_list).to eq([">= 3.0", "< #{minor.succ}.dev"])
    expect_portable_binaries(home)
  end

  it "is named for a platform as other native gems are" do
    names = { "x86_64-linux" => "x86_64-linux-gnu", "aarch64-linux-gnu" => "aarch64-linux-gnu",
              "x86_64-linux-musl" => "x86_64-linux-musl", "arm64-darwin23" => "arm64-darwin" }
    named = ->(name, rubygems) { Packages.platform(Gem::Platform.new(name), Gem::Version.new(rubygems)).to_s }
    expect(names.to_h { |name, _| [name, named.call(name, "3.3.22")] }).to eq(names)
    expect(named.call("x86_64-linux", "3.3.15")).to eq("x86_64-linux")
  end
end
