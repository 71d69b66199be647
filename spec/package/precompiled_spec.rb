# frozen_string_literal: true

require_relative "installation"

RSpec.describe "the precompiled gem" do
  include_context "with an empty gem home"

  it "installs with no compiler, and verifies with its own Z3" do
    env["CARGO"] = "false"
    install(Packages.precompiled(project.directory))
    expect(installed_verdicts).to eq(verdicts)
    solver = Dir[project.path("gems/gems/*/lib/rtr/solver/rtr-solver")].first
    expect(succeed("ldd", solver).out).to include("=> #{File.dirname(solver)}/libz3") if RUBY_PLATFORM.include?("linux")
  end
end
