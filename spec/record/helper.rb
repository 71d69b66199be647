# frozen_string_literal: true

require_relative "../support/project"

RSpec.shared_context "with a project to record" do
  let(:project) { Project.new }
  let(:stored) { ".rtr/contracts.json" }

  after { project.remove }

  def rtr(...) = project.command(...)

  def record(source, *options, file: "app.rb")
    project.write(file => source)
    rtr("record", *options, "--", RbConfig.ruby, file)
  end

  # From each subject to its overloads.
  def signatures(*files)
    rtr("contracts", "--format", "json", *files).json.fetch("methods").to_h { [_1["subject"], _1["signatures"]] }
  end

  def expect_valid_rbs
    project.write("sig/out.rbs" => rtr("contracts").out)
    validation = project.ruby(Gem.bin_path("rbs", "rbs"), "-I", "sig", "validate")
    expect(validation.status).to eq(0), validation.err
    expect(validation.out + validation.err).not_to match(/\bERROR\b/)
  end
end
