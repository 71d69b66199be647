# frozen_string_literal: true

require "open3"
require "rbconfig"

# `rake fuzz` runs many more. One program is shown by `rake fuzz:verdicts SEED=n COUNT=1`, or by `fuzz:differential`.
RSpec.describe "random programs" do
  def campaign(script, count, environment = {})
    command = [RbConfig.ruby, "-I", File.expand_path("../lib", __dir__), File.join(__dir__, script)]
    output, status = Open3.capture2e(environment, *command, "0", count.to_s)
    expect(status).to be_success, output
    output.lines.last.scan(/(\d+) (\w+)/).to_h { |times, outcome| [outcome.to_sym, Integer(times)] }
  end

  it "get no verdict that real runs contradict" do
    expect(campaign("fuzz/run.rb", 500)).to include(proved: be > 50, refuted: be > 50)
  end

  it "do nothing in a real run that a mode of the engine rules out" do
    # It has a short time limit of its own, as many of its programs are never decided.
    expect(campaign("differential/run.rb", 400, "RTR_TIMEOUT" => nil)).to include(refuted: be > 150)
  end
end
