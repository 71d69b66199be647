# frozen_string_literal: true

require "timeout"
require_relative "support/project"

RSpec.describe "rtr verify --watch" do
  let(:project) { Project.new("lib/a.rb" => "class A\n  # @rtr () -> 1\n  def one = 2\nend\n") }

  after { project.remove }

  it "reports after each save, goes on after a file that does not parse, and ends at an interrupt" do
    command = [RbConfig.ruby, Project::EXECUTABLE, "verify", "--watch"]
    Open3.popen2(*command, chdir: project.directory, err: File::NULL) do |_, out, process|
      report = -> { Timeout.timeout(120) { out.gets("Watching for changes.\n") } }
      expect(report.call).to include("refuted A#one")
      project.edit("lib/a.rb", "= 2", "= (")
      expect(report.call).to match(%r{lib/a\.rb:\d: syntax error})
      project.edit("lib/a.rb", "= (", "= 1")
      expect(report.call).to include("1 proved")
    ensure
      Process.kill(:INT, process.pid)
      expect(process.value.exitstatus).to eq(130)
    end
  end

  it "refuses a format that is one document" do
    expect(project.rtr("--watch", "--format", "json")).to have_attributes(status: 2, err: include("prints text"))
  end
end
