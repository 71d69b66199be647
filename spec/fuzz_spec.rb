# frozen_string_literal: true

require "open3"
require "rbconfig"

# `rake fuzz` runs many more. One program is shown by `rake fuzz SEED=n COUNT=1`.
RSpec.describe "random programs" do
  it "get no verdict that real runs contradict" do
    command = [RbConfig.ruby, "-I", File.expand_path("../lib", __dir__), File.join(__dir__, "fuzz/run.rb")]
    output, status = Open3.capture2e(*command, "0", "500")

    expect(status).to be_success, output
    expect(output[/(\d+) proved/, 1].to_i).to be > 50
    expect(output[/(\d+) refuted/, 1].to_i).to be > 50
  end
end
