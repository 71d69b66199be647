# frozen_string_literal: true

require "open3"
require "rbconfig"
require_relative "support/other_rubies"

# Each program asserts for itself, in a process of its own, and its first comment says what it shows.
RSpec.describe "a program that uses the gem" do
  Dir[File.join(__dir__, "runtime/programs/*.rb")].each do |path|
    claim = File.foreach(path, encoding: "UTF-8").grep(/\A# (?!frozen_string_literal)/).first.delete_prefix("# ").chomp

    it "#{File.basename(path, ".rb")}: #{claim}" do
      unforced = { "RTR_VERIFY" => nil, "RTR_CHECKS" => nil }
      output, status = Open3.capture2e(unforced, RbConfig.ruby, "-I", File.expand_path("../lib", __dir__), path)
      skip output if OtherRubies.lacks_gem?(output)
      expect(status).to be_success, output
    end
  end
end
